#ifndef OXIWARD_LIBS_ACCESS_OPENSSL_H_
#define OXIWARD_LIBS_ACCESS_OPENSSL_H_

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>
#include <openssl/x509.h>

// Ownership and PEM for OpenSSL's objects. Private to this folder.
namespace oxiward::access {

template <auto Free>
struct Freer {
  template <typename T>
  void operator()(T* object) const {
    Free(object);
  }
};
template <typename T, auto Free>
using Owned = std::unique_ptr<T, Freer<Free>>;

using X509Ptr = Owned<X509, X509_free>;
using CrlPtr = Owned<X509_CRL, X509_CRL_free>;
using KeyPtr = Owned<EVP_PKEY, EVP_PKEY_free>;

// Never empty.
absl::StatusOr<std::vector<X509Ptr>> ParseCertificates(std::string_view pem);
absl::StatusOr<CrlPtr> ParseCrl(std::string_view pem);
// Refuses a key that has a passphrase.
absl::StatusOr<KeyPtr> ParseKey(std::string_view pem);

std::string ToPem(X509& certificate);
std::string ToPem(X509_CRL& crl);
std::string ToPem(EVP_PKEY& key);

// In lower-case hexadecimal.
std::string SerialText(const ASN1_INTEGER& serial);
absl::Time ExpiryOf(const X509& certificate);

// "what: " and OpenSSL's last reason on this thread.
absl::Status OpenSslError(const std::string& what);

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_OPENSSL_H_
