#ifndef OXIWARD_LIBS_ACCESS_AUTHORITY_H_
#define OXIWARD_LIBS_ACCESS_AUTHORITY_H_

#include <filesystem>
#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "libs/access/identity.h"

// A site's certificate authority, kept in a folder: ca.pem, ca.key, crl.pem, and under issued/ a
// copy of each certificate. Each function locks the folder while it runs.
namespace oxiward::access {

// Refuses a folder that already holds an authority.
absl::Status CreateAuthority(const std::filesystem::path& folder, const std::string& site,
                             absl::Duration valid_for);

struct CertificateRequest {
  // Its serial and expiry are ignored.
  Identity who;
  // For a processor or a gateway: the names and IP addresses by which clients reach it.
  std::vector<std::string> hosts;
  // Cut short to the authority's own life.
  absl::Duration valid_for = absl::Hours(24 * 365);
};

// Writes a folder for --certs, with a new key. It replaces only a certificate of the same name and
// role, which is how one is renewed.
absl::StatusOr<Identity> IssueCertificate(const std::filesystem::path& folder,
                                          const CertificateRequest& request,
                                          const std::filesystem::path& out);

struct IssuedCertificate {
  Identity who;
  bool revoked = false;
};

// In order of name, then expiry.
absl::StatusOr<std::vector<IssuedCertificate>> ListCertificates(
    const std::filesystem::path& folder);

// Adds to crl.pem the certificate with this serial, or all those with this name, and returns them.
absl::StatusOr<std::vector<Identity>> RevokeCertificates(const std::filesystem::path& folder,
                                                         const std::string& serial_or_name);

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_AUTHORITY_H_
