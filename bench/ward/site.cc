#include "bench/ward/site.h"

#include <absl/strings/str_cat.h>

#include "bench/report.h"
#include "bench/ward/load.h"
#include "libs/access/authority.h"
#include "libs/runtime/files.h"

namespace oxiward::bench {

Site::Site(bool tls, int beds) : tls_(tls) {
  access::SecurityOptions options{.insecure = !tls};
  if (tls) {
    Must(access::CreateAuthority(folder_ / "authority", "bench", absl::Hours(24)));
    Issue({.name = "processor", .role = access::Role::kProcessor});
    Issue({.name = "viewer", .role = access::Role::kViewer});
    for (int bed = 0; bed < beds; ++bed) {
      Issue({.name = absl::StrCat("edge-", bed), .role = access::Role::kEdge, .bed = BedId(bed)});
    }
    options.certs = folder_ / "viewer";
  }
  viewer_ = Must(access::Security::Create(options));
}

void Site::Issue(const access::Identity& who) const {
  access::CertificateRequest request{.who = who};
  if (who.role == access::Role::kProcessor) request.hosts = {"127.0.0.1"};
  Must(access::IssueCertificate(folder_ / "authority", request, folder_ / who.name));
}

test::Arguments Site::ServerFlags() const {
  return tls_ ? test::Arguments{"--certs", folder_ / "processor"} : test::Arguments{"--insecure"};
}

std::shared_ptr<grpc::ChannelCredentials> Site::EdgeCredentials(int bed) const {
  if (!tls_) return grpc::InsecureChannelCredentials();
  const auto read = [&](const char* file) {
    return Must(runtime::ReadFile(folder_.path() / absl::StrCat("edge-", bed) / file));
  };
  return grpc::SslCredentials(
      {read(access::kAuthorityFile), read(access::kKeyFile), read(access::kCertificateFile)});
}

}  // namespace oxiward::bench
