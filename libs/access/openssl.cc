#include "libs/access/openssl.h"

#include <ctime>

#include <absl/strings/escaping.h>
#include <absl/strings/str_cat.h>
#include <openssl/err.h>
#include <openssl/pem.h>

namespace oxiward::access {
namespace {

using BioPtr = Owned<BIO, BIO_free>;

BioPtr ReadFrom(std::string_view bytes) {
  return BioPtr(BIO_new_mem_buf(bytes.empty() ? "" : bytes.data(), static_cast<int>(bytes.size())));
}

// Without this, OpenSSL would ask at the terminal.
int NoPassphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) { return -1; }

template <typename Write>
std::string Written(Write write) {
  const BioPtr memory(BIO_new(BIO_s_mem()));
  write(memory.get());
  char* bytes = nullptr;
  const auto size = static_cast<size_t>(BIO_get_mem_data(memory.get(), &bytes));
  return {bytes, size};
}

absl::Status NotPem(const char* what) {
  ERR_clear_error();
  return absl::InvalidArgumentError(absl::StrCat("it is not ", what, " in PEM form"));
}

}  // namespace

absl::StatusOr<std::vector<X509Ptr>> ParseCertificates(std::string_view pem) {
  const BioPtr input = ReadFrom(pem);
  std::vector<X509Ptr> certificates;
  while (X509* next = PEM_read_bio_X509(input.get(), nullptr, NoPassphrase, nullptr)) {
    certificates.emplace_back(next);
  }
  const bool at_end = ERR_GET_REASON(ERR_peek_last_error()) == PEM_R_NO_START_LINE;
  if (certificates.empty() || !at_end) return NotPem("a certificate");
  ERR_clear_error();
  return certificates;
}

absl::StatusOr<CrlPtr> ParseCrl(std::string_view pem) {
  CrlPtr crl(PEM_read_bio_X509_CRL(ReadFrom(pem).get(), nullptr, NoPassphrase, nullptr));
  if (!crl) return NotPem("a revocation list");
  return crl;
}

absl::StatusOr<KeyPtr> ParseKey(std::string_view pem) {
  KeyPtr key(PEM_read_bio_PrivateKey(ReadFrom(pem).get(), nullptr, NoPassphrase, nullptr));
  if (!key) return NotPem("a private key, with no passphrase,");
  return key;
}

std::string ToPem(X509& certificate) {
  return Written([&](BIO* out) { PEM_write_bio_X509(out, &certificate); });
}

std::string ToPem(X509_CRL& crl) {
  return Written([&](BIO* out) { PEM_write_bio_X509_CRL(out, &crl); });
}

std::string ToPem(EVP_PKEY& key) {
  return Written([&](BIO* out) {
    PEM_write_bio_PrivateKey(out, &key, nullptr, nullptr, 0, nullptr, nullptr);
  });
}

std::string SerialText(const ASN1_INTEGER& serial) {
  return absl::BytesToHexString({reinterpret_cast<const char*>(ASN1_STRING_get0_data(&serial)),
                                 static_cast<size_t>(ASN1_STRING_length(&serial))});
}

absl::Time ExpiryOf(const X509& certificate) {
  std::tm parts = {};
  if (ASN1_TIME_to_tm(X509_get0_notAfter(&certificate), &parts) != 1) return absl::UnixEpoch();
  return absl::FromTM(parts, absl::UTCTimeZone());
}

absl::Status OpenSslError(const std::string& what) {
  const char* reason = ERR_reason_error_string(ERR_peek_last_error());
  ERR_clear_error();
  return absl::InternalError(absl::StrCat(what, ": ", reason ? reason : "OpenSSL failed"));
}

}  // namespace oxiward::access
