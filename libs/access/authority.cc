#include "libs/access/authority.h"

#include <algorithm>
#include <set>
#include <tuple>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "libs/access/certificate.h"
#include "libs/access/security.h"
#include "libs/access/signer.h"
#include "libs/runtime/address.h"
#include "libs/runtime/files.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/ids.h"

namespace oxiward::access {
namespace {

namespace fs = std::filesystem;
using runtime::ReadFile;
using runtime::WithContext;
using runtime::WriteFileAtomically;

constexpr char kAuthorityKeyFile[] = "ca.key";
constexpr char kIssuedFolder[] = "issued";
constexpr mode_t kPublic = 0644;
// X.509's limit on a common name.
constexpr size_t kMostNameBytes = 64;

struct OpenAuthority {
  runtime::StateDir lock;
  KeyedCertificate signer;
  std::string certificate_pem;
  std::string revocation_pem;
  std::set<std::string> revoked;
};

bool Exists(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

absl::Status MakePrivateFolder(const fs::path& path) {
  std::error_code error;
  if (fs::create_directories(path, error)) fs::permissions(path, fs::perms::owner_all, error);
  return absl::ErrnoToStatus(error.value(), "cannot make the folder " + path.string());
}

absl::StatusOr<OpenAuthority> Open(const fs::path& folder) {
  if (std::error_code error; !fs::exists(folder / kAuthorityKeyFile, error) && !error) {
    return absl::NotFoundError(folder.string() +
                               " holds no authority; make one with `oxiward certs init`");
  }
  ASSIGN_OR_RETURN(runtime::StateDir lock, runtime::StateDir::Open(folder));
  OpenAuthority authority{.lock = std::move(lock)};
  ASSIGN_OR_RETURN(const std::string key_pem, ReadFile(folder / kAuthorityKeyFile));
  ASSIGN_OR_RETURN(authority.certificate_pem, ReadFile(folder / kAuthorityFile));
  ASSIGN_OR_RETURN(authority.revocation_pem, ReadFile(folder / kRevocationFile));

  auto key = ParseKey(key_pem);
  RETURN_IF_ERROR(WithContext((folder / kAuthorityKeyFile).string(), key.status()));
  auto certificates = ParseCertificates(authority.certificate_pem);
  RETURN_IF_ERROR(WithContext((folder / kAuthorityFile).string(), certificates.status()));
  auto revoked = ReadRevocations(authority.revocation_pem, authority.certificate_pem);
  RETURN_IF_ERROR(WithContext((folder / kRevocationFile).string(), revoked.status()));
  if (X509_check_private_key(certificates->front().get(), key->get()) != 1) {
    return absl::InvalidArgumentError(folder.string() + ": ca.key is not the key of ca.pem");
  }
  authority.signer = {*std::move(key), std::move(certificates->front())};
  authority.revoked = *std::move(revoked);
  return authority;
}

absl::Status CheckName(const std::string& name) {
  if (!name.empty() && name.size() <= kMostNameBytes && runtime::Printable(name) == name) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(
      absl::StrCat("a name is 1 to ", kMostNameBytes, " bytes of plain text; set it with --name"));
}

// What passes is also safe in OpenSSL's comma-separated list of alternative names.
absl::Status CheckRequest(const CertificateRequest& request) {
  const Identity& who = request.who;
  if (!ParseRole(RoleName(who.role))) return absl::InvalidArgumentError("give a --role");
  if ((who.role == Role::kEdge) == who.bed.empty()) {
    return absl::InvalidArgumentError("an edge needs --bed, and no other role takes it");
  }
  if (!who.bed.empty()) RETURN_IF_ERROR(wire::CheckBedId(who.bed));
  RETURN_IF_ERROR(CheckName(who.name));
  if (!who.units.empty() && (who.role == Role::kEdge || who.role == Role::kProcessor)) {
    return absl::InvalidArgumentError("--units does not apply to an edge or a processor");
  }
  for (const std::string& unit : who.units) {
    if (wire::CheckBedId(unit + "/1").ok()) continue;
    return absl::InvalidArgumentError(
        wire::Quote(unit) + " is not a unit, which is the part of a bed's id before the '/'");
  }
  if (!request.hosts.empty() && !IsServer(who.role)) {
    return absl::InvalidArgumentError("--hosts applies only to a processor or a gateway");
  }
  for (const std::string& host : request.hosts) {
    if (!host.empty() && runtime::ParseAddress(runtime::Address{host}.ToString()).ok()) continue;
    return absl::InvalidArgumentError(wire::Quote(host) +
                                      " is not a host's name or IP address; leave out any port");
  }
  return absl::OkStatus();
}

// A key that is overwritten is gone, so only its own successor may do that.
absl::Status CheckReplaceable(const fs::path& out, const Identity& successor) {
  if (Exists(out / kAuthorityKeyFile)) {
    return absl::InvalidArgumentError(out.string() + " is an authority's folder; choose another");
  }
  if (!Exists(out / kCertificateFile)) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::string pem, ReadFile(out / kCertificateFile));
  const absl::StatusOr<Identity> holder = IdentityOf(pem);
  if (holder.ok() && holder->name == successor.name && holder->role == successor.role) {
    return absl::OkStatus();
  }
  return absl::AlreadyExistsError(out.string() +
                                  " holds someone else's certificate; choose another folder");
}

absl::StatusOr<std::vector<IssuedCertificate>> Issued(const OpenAuthority& authority) {
  std::vector<IssuedCertificate> all;
  const fs::path folder = authority.lock.path() / kIssuedFolder;
  if (!Exists(folder)) return all;
  std::error_code error;
  for (const fs::directory_entry& file : fs::directory_iterator(folder, error)) {
    if (file.path().extension() != ".pem") continue;
    ASSIGN_OR_RETURN(const std::string pem, ReadFile(file.path()));
    const absl::StatusOr<Identity> who = IdentityOf(pem);
    RETURN_IF_ERROR(WithContext(file.path().string(), who.status()));
    all.push_back({*who, authority.revoked.contains(who->serial)});
  }
  RETURN_IF_ERROR(absl::ErrnoToStatus(error.value(), "cannot list " + folder.string()));
  std::sort(all.begin(), all.end(), [](const auto& a, const auto& b) {
    return std::tie(a.who.name, a.who.expiry) < std::tie(b.who.name, b.who.expiry);
  });
  return all;
}

}  // namespace

absl::Status CreateAuthority(const fs::path& folder, const std::string& site,
                             absl::Duration valid_for) {
  RETURN_IF_ERROR(CheckName(site));
  ASSIGN_OR_RETURN(const runtime::StateDir lock, runtime::StateDir::Open(folder));
  if (Exists(folder / kAuthorityKeyFile) || Exists(folder / kAuthorityFile)) {
    return absl::AlreadyExistsError(
        folder.string() + " already holds an authority; use it, or choose another folder");
  }
  ASSIGN_OR_RETURN(const KeyedCertificate authority, SignAuthority(site, valid_for));
  ASSIGN_OR_RETURN(const CrlPtr crl, SignRevocations(authority, {}));
  RETURN_IF_ERROR(WriteFileAtomically(folder / kRevocationFile, ToPem(*crl), kPublic));
  RETURN_IF_ERROR(WriteFileAtomically(folder / kAuthorityKeyFile, ToPem(*authority.key)));
  return WriteFileAtomically(folder / kAuthorityFile, ToPem(*authority.certificate), kPublic);
}

absl::StatusOr<Identity> IssueCertificate(const fs::path& folder, const CertificateRequest& request,
                                          const fs::path& out) {
  RETURN_IF_ERROR(CheckRequest(request));
  ASSIGN_OR_RETURN(const OpenAuthority authority, Open(folder));
  if (ExpiryOf(*authority.signer.certificate) < absl::Now()) {
    return absl::FailedPreconditionError(
        "the authority has expired; make a new one with `oxiward certs init`");
  }
  RETURN_IF_ERROR(CheckReplaceable(out, request.who));
  RETURN_IF_ERROR(MakePrivateFolder(out));
  ASSIGN_OR_RETURN(const KeyedCertificate made, SignCertificate(authority.signer, request));
  ASSIGN_OR_RETURN(Identity who, IdentityOf(*made.certificate));
  const std::string pem = ToPem(*made.certificate);

  // The record comes first, so that no certificate exists that cannot be revoked.
  RETURN_IF_ERROR(MakePrivateFolder(folder / kIssuedFolder));
  RETURN_IF_ERROR(
      WriteFileAtomically(folder / kIssuedFolder / (who.serial + ".pem"), pem, kPublic));
  RETURN_IF_ERROR(WriteFileAtomically(out / kAuthorityFile, authority.certificate_pem, kPublic));
  RETURN_IF_ERROR(WriteFileAtomically(out / kRevocationFile, authority.revocation_pem, kPublic));
  RETURN_IF_ERROR(WriteFileAtomically(out / kKeyFile, ToPem(*made.key)));
  RETURN_IF_ERROR(WriteFileAtomically(out / kCertificateFile, pem, kPublic));
  return who;
}

absl::StatusOr<std::vector<IssuedCertificate>> ListCertificates(const fs::path& folder) {
  ASSIGN_OR_RETURN(const OpenAuthority authority, Open(folder));
  return Issued(authority);
}

absl::StatusOr<std::vector<Identity>> RevokeCertificates(const fs::path& folder,
                                                         const std::string& serial_or_name) {
  ASSIGN_OR_RETURN(OpenAuthority authority, Open(folder));
  ASSIGN_OR_RETURN(const std::vector<IssuedCertificate> issued, Issued(authority));
  std::vector<Identity> revoked;
  for (const IssuedCertificate& each : issued) {
    if (absl::EqualsIgnoreCase(each.who.serial, serial_or_name) ||
        each.who.name == serial_or_name) {
      authority.revoked.insert(each.who.serial);
      revoked.push_back(each.who);
    }
  }
  if (revoked.empty()) {
    return absl::NotFoundError(absl::StrCat("no certificate has the serial or name ",
                                            wire::Quote(serial_or_name),
                                            "; `oxiward certs list` shows them"));
  }
  ASSIGN_OR_RETURN(const CrlPtr crl, SignRevocations(authority.signer, authority.revoked));
  RETURN_IF_ERROR(WriteFileAtomically(folder / kRevocationFile, ToPem(*crl), kPublic));
  return revoked;
}

}  // namespace oxiward::access
