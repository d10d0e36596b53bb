#include "tests/support/site.h"

#include "libs/runtime/files.h"

namespace oxiward::test {
namespace {

void ThrowIfError(const absl::Status& status) {
  if (!status.ok()) throw std::runtime_error(status.ToString());
}

}  // namespace

Site::Site() { ThrowIfError(access::CreateAuthority(authority(), "Test site", absl::Hours(48))); }

std::string Site::Issue(const access::Identity& who, absl::Duration valid_for) const {
  access::CertificateRequest request{.who = who, .valid_for = valid_for};
  if (access::IsServer(who.role)) request.hosts = {"localhost", "127.0.0.1"};
  ThrowIfError(access::IssueCertificate(authority(), request, FolderOf(who.name)).status());
  return FolderOf(who.name);
}

std::unique_ptr<access::Security> Site::Join(const access::Identity& who) const {
  return access::Security::Create({.certs = Issue(who)}).value();
}

void Site::Revoke(const std::string& which, const std::string& tell) const {
  ThrowIfError(access::RevokeCertificates(authority(), which).status());
  ThrowIfError(runtime::WriteFileAtomically(FolderOf(tell) + "/crl.pem",
                                            runtime::ReadFile(authority() + "/crl.pem").value()));
}

}  // namespace oxiward::test
