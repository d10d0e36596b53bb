#ifndef OXIWARD_LIBS_ACCESS_SIGNER_H_
#define OXIWARD_LIBS_ACCESS_SIGNER_H_

#include <set>
#include <string>

#include <absl/status/statusor.h>

#include "libs/access/authority.h"
#include "libs/access/openssl.h"

// Makes certificates and revocation lists, in memory. Private to this folder.
namespace oxiward::access {

struct KeyedCertificate {
  KeyPtr key;
  X509Ptr certificate;
};

absl::StatusOr<KeyedCertificate> SignAuthority(const std::string& site, absl::Duration valid_for);
absl::StatusOr<KeyedCertificate> SignCertificate(const KeyedCertificate& authority,
                                                 const CertificateRequest& request);
absl::StatusOr<CrlPtr> SignRevocations(const KeyedCertificate& authority,
                                       const std::set<std::string>& serials);

// The serials in a revocation list, which one of the certificates in `authority_pem` must have
// signed.
absl::StatusOr<std::set<std::string>> ReadRevocations(std::string_view crl_pem,
                                                      std::string_view authority_pem);

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_SIGNER_H_
