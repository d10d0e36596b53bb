#include <iostream>

#include <absl/strings/str_join.h>

#include "cli/commands.h"
#include "cli/table.h"
#include "libs/access/authority.h"
#include "libs/access/security.h"
#include "libs/runtime/status.h"

namespace oxiward::cli {
namespace {

constexpr absl::Duration kYear = absl::Hours(24 * 365);

std::string DateOf(absl::Time time) {
  return absl::FormatTime("%Y-%m-%d", time, absl::UTCTimeZone());
}

std::string DescribeCertificate(const access::Identity& who) {
  return absl::StrCat(who.serial, " (", access::RoleName(who.role), " ", who.name, ")");
}

std::filesystem::path& AddAuthorityFlag(runtime::Flags& command) {
  auto& folder = command.Make<std::filesystem::path>();
  command.Add("--ca", &folder, "The authority's folder").Shows("DIR").Required();
  return folder;
}

void AddValidFlag(runtime::Flags& command, absl::Duration* valid_for) {
  command.Add("--valid", valid_for, "How long it lasts")
      .Range(1, absl::ToDoubleSeconds(50 * kYear));
}

void AddCertsInit(runtime::Flags& certs) {
  runtime::Flags& command = certs.Subcommand("init", "Make a site's certificate authority");
  auto& folder = AddAuthorityFlag(command);
  auto& site = command.Make<std::string>() = "Oxiward site";
  auto& valid_for = command.Make<absl::Duration>() = 20 * kYear;
  command.Add("--name", &site, "The site's name");
  AddValidFlag(command, &valid_for);
  command.OnRun([&]() -> absl::Status {
    RETURN_IF_ERROR(access::CreateAuthority(folder, site, valid_for));
    std::cout << "Made an authority in " << folder.string()
              << ". Whoever has that folder can join the ward: keep it off the servers.\n";
    return absl::OkStatus();
  });
}

void AddCertsIssue(runtime::Flags& certs) {
  runtime::Flags& command = certs.Subcommand("issue", "Issue or renew a certificate");
  auto& folder = AddAuthorityFlag(command);
  auto& out = command.Make<std::filesystem::path>();
  auto& role = command.Make<std::string>();
  auto& request = command.Make<access::CertificateRequest>();
  std::vector<std::string> roles;
  for (const access::Role each : access::kGrantableRoles) roles.push_back(access::RoleName(each));

  command.Add("--out", &out, "The folder to write, for --certs").Shows("DIR").Required();
  command.Add("--role", &role, "What its holder is").OneOf(roles).Required();
  command.Add("--name", &request.who.name,
              "Its holder; by default an edge's bed or a program's role");
  command.Add("--bed", &request.who.bed, "An edge's bed, as unit/bed").Shows("ID");
  command.Add("--units", &request.who.units, "Limit it to these units").Shows("UNIT,...");
  command.Add("--hosts", &request.hosts, "A server's names and addresses [localhost,127.0.0.1]")
      .Shows("HOST,...");
  AddValidFlag(command, &request.valid_for);
  command.OnRun([&]() -> absl::Status {
    access::Identity& who = request.who;
    who.role = *access::ParseRole(role);
    const bool is_server = access::IsServer(who.role);
    if (who.name.empty())
      who.name = is_server || who.role == access::Role::kExporter ? role : who.bed;
    if (is_server && request.hosts.empty()) request.hosts = {"localhost", "127.0.0.1"};
    ASSIGN_OR_RETURN(const access::Identity issued, access::IssueCertificate(folder, request, out));
    std::cout << "Issued " << DescribeCertificate(issued) << ", good until "
              << DateOf(issued.expiry) << ". Use it with --certs " << out.string() << "\n";
    return absl::OkStatus();
  });
}

void AddCertsRevoke(runtime::Flags& certs) {
  runtime::Flags& command = certs.Subcommand("revoke", "Withdraw a certificate");
  auto& folder = AddAuthorityFlag(command);
  auto& which = command.Make<std::string>();
  command.Add("WHICH", &which, "A serial, or a name for all of its certificates").Required();
  command.OnRun([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto revoked, access::RevokeCertificates(folder, which));
    for (const access::Identity& who : revoked) {
      std::cout << "Revoked " << DescribeCertificate(who) << "\n";
    }
    std::cout << "For this to take effect, copy " << (folder / access::kRevocationFile).string()
              << " into each program's --certs folder.\n";
    return absl::OkStatus();
  });
}

void AddCertsList(runtime::Flags& certs) {
  runtime::Flags& command = certs.Subcommand("list", "List the certificates that were issued");
  auto& folder = AddAuthorityFlag(command);
  auto& csv = command.Make<bool>();
  AddCsvFlag(command, &csv);
  command.OnRun([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto issued, access::ListCertificates(folder));
    Table table({"serial", "name", "role", "bed", "units", "expires", "status"});
    for (const auto& [who, revoked] : issued) {
      const char* status = who.expiry < absl::Now() ? "expired" : "valid";
      table.Add({who.serial, who.name, access::RoleName(who.role), who.bed,
                 absl::StrJoin(who.units, "|"), DateOf(who.expiry), revoked ? "revoked" : status});
    }
    table.Print(csv);
    return absl::OkStatus();
  });
}

}  // namespace

void AddCerts(runtime::Flags& oxiward) {
  runtime::Flags& certs =
      oxiward.Subcommand("certs", "Make, list and revoke a site's certificates");
  AddCertsInit(certs);
  AddCertsIssue(certs);
  AddCertsRevoke(certs);
  AddCertsList(certs);
}

}  // namespace oxiward::cli
