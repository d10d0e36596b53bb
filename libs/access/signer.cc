#include "libs/access/signer.h"

#include <algorithm>

#include <absl/strings/escaping.h>
#include <absl/strings/str_join.h>
#include <openssl/err.h>
#include <openssl/x509v3.h>

#include "libs/access/certificate.h"
#include "libs/runtime/random.h"
#include "libs/runtime/status.h"

namespace oxiward::access {
namespace {

using TimePtr = Owned<ASN1_TIME, ASN1_TIME_free>;
using IntegerPtr = Owned<ASN1_INTEGER, ASN1_INTEGER_free>;
using Extensions = std::vector<std::pair<int, std::string>>;

TimePtr ToAsn1(absl::Time time) { return TimePtr(ASN1_TIME_set(nullptr, absl::ToTimeT(time))); }

IntegerPtr SerialFromBytes(const std::string& bytes) {
  IntegerPtr serial(ASN1_INTEGER_new());
  ASN1_STRING_set(serial.get(), bytes.data(), static_cast<int>(bytes.size()));
  return serial;
}

IntegerPtr NewSerial() {
  std::string bytes = runtime::RandomBytes(16);
  // Positive and with no leading zero, so that every tool prints it alike.
  bytes[0] = static_cast<char>((bytes[0] & 0x3f) | 0x40);
  return SerialFromBytes(bytes);
}

bool AddName(X509& certificate, int field, const std::string& text) {
  return X509_NAME_add_entry_by_NID(X509_get_subject_name(&certificate), field, MBSTRING_UTF8,
                                    reinterpret_cast<const unsigned char*>(text.data()),
                                    static_cast<int>(text.size()), -1, 0) == 1;
}

// With no `authority`, the certificate signs itself.
absl::StatusOr<KeyedCertificate> Sign(const KeyedCertificate* authority, const std::string& kind,
                                      const std::string& name, absl::Time expiry,
                                      Extensions extensions) {
  // Every TLS library and browser takes P-256, and its handshakes are cheap.
  KeyedCertificate made{KeyPtr(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256")),
                        X509Ptr(X509_new())};
  X509* certificate = made.certificate.get();
  const KeyedCertificate& issuer = authority != nullptr ? *authority : made;
  // Valid since 1970, because a board with no clock of its own boots then and must still connect.
  bool ok = made.key && X509_set_version(certificate, X509_VERSION_3) &&
            X509_set_serialNumber(certificate, NewSerial().get()) &&
            X509_set1_notBefore(certificate, ToAsn1(absl::UnixEpoch()).get()) &&
            X509_set1_notAfter(certificate, ToAsn1(expiry).get()) &&
            X509_set_pubkey(certificate, made.key.get()) &&
            AddName(*certificate, NID_organizationalUnitName, kind) &&
            AddName(*certificate, NID_commonName, name) &&
            X509_set_issuer_name(certificate, X509_get_subject_name(issuer.certificate.get()));

  X509V3_CTX context = {};
  X509V3_set_ctx(&context, issuer.certificate.get(), certificate, nullptr, nullptr, 0);
  extensions.emplace_back(NID_subject_key_identifier, "hash");
  extensions.emplace_back(NID_authority_key_identifier, "keyid:always");
  for (const auto& [id, value] : extensions) {
    const Owned<X509_EXTENSION, X509_EXTENSION_free> extension(
        ok ? X509V3_EXT_conf_nid(nullptr, &context, id, value.c_str()) : nullptr);
    ok = extension && X509_add_ext(certificate, extension.get(), -1);
  }
  if (!ok || X509_sign(certificate, issuer.key.get(), EVP_sha256()) == 0) {
    return OpenSslError("cannot make the certificate");
  }
  return made;
}

}  // namespace

absl::StatusOr<KeyedCertificate> SignAuthority(const std::string& site, absl::Duration valid_for) {
  return Sign(nullptr, "Oxiward authority", site, absl::Now() + valid_for,
              {{NID_basic_constraints, "critical,CA:TRUE,pathlen:0"},
               {NID_key_usage, "critical,keyCertSign,cRLSign"}});
}

absl::StatusOr<KeyedCertificate> SignCertificate(const KeyedCertificate& authority,
                                                 const CertificateRequest& request) {
  const Identity& who = request.who;
  std::vector<std::string> names;
  for (const std::string& uri : IdentityUris(who)) names.push_back("URI:" + uri);
  for (const std::string& host : request.hosts) {
    const Owned<ASN1_OCTET_STRING, ASN1_OCTET_STRING_free> address(a2i_IPADDRESS(host.c_str()));
    names.push_back((address ? "IP:" : "DNS:") + host);
  }
  return Sign(&authority, RoleName(who.role), who.name,
              std::min(absl::Now() + request.valid_for, ExpiryOf(*authority.certificate)),
              {{NID_basic_constraints, "critical,CA:FALSE"},
               {NID_key_usage, "critical,digitalSignature"},
               {NID_ext_key_usage, IsServer(who.role) ? "serverAuth,clientAuth" : "clientAuth"},
               {NID_subject_alt_name, absl::StrJoin(names, ",")}});
}

absl::StatusOr<CrlPtr> SignRevocations(const KeyedCertificate& authority,
                                       const std::set<std::string>& serials) {
  CrlPtr crl(X509_CRL_new());
  const TimePtr now = ToAsn1(absl::Now());
  // The list only grows, so its length numbers its editions.
  const IntegerPtr edition(ASN1_INTEGER_new());
  // It never goes stale, since a ward must not stop for want of a fresh one.
  bool ok =
      X509_CRL_set_version(crl.get(), X509_CRL_VERSION_2) &&
      X509_CRL_set_issuer_name(crl.get(), X509_get_subject_name(authority.certificate.get())) &&
      X509_CRL_set1_lastUpdate(crl.get(), now.get()) &&
      X509_CRL_set1_nextUpdate(crl.get(), X509_get0_notAfter(authority.certificate.get())) &&
      ASN1_INTEGER_set_uint64(edition.get(), serials.size()) &&
      X509_CRL_add1_ext_i2d(crl.get(), NID_crl_number, edition.get(), 0, 0);
  for (const std::string& serial : serials) {
    X509_REVOKED* entry = X509_REVOKED_new();
    ok = X509_CRL_add0_revoked(crl.get(), entry) && ok &&
         X509_REVOKED_set_serialNumber(entry,
                                       SerialFromBytes(absl::HexStringToBytes(serial)).get()) &&
         X509_REVOKED_set_revocationDate(entry, now.get());
  }
  if (!ok || X509_CRL_sign(crl.get(), authority.key.get(), EVP_sha256()) == 0) {
    return OpenSslError("cannot make the revocation list");
  }
  return crl;
}

absl::StatusOr<std::set<std::string>> ReadRevocations(std::string_view crl_pem,
                                                      std::string_view authority_pem) {
  ASSIGN_OR_RETURN(const CrlPtr crl, ParseCrl(crl_pem));
  ASSIGN_OR_RETURN(const std::vector<X509Ptr> authorities, ParseCertificates(authority_pem));
  const bool signed_by_one =
      std::any_of(authorities.begin(), authorities.end(), [&crl](const X509Ptr& authority) {
        return X509_CRL_verify(crl.get(), X509_get0_pubkey(authority.get())) == 1;
      });
  ERR_clear_error();
  if (!signed_by_one) return absl::InvalidArgumentError("this site's authority did not sign it");

  std::set<std::string> serials;
  const STACK_OF(X509_REVOKED)* entries = X509_CRL_get_REVOKED(crl.get());
  for (int i = 0; i < sk_X509_REVOKED_num(entries); ++i) {
    serials.insert(SerialText(*X509_REVOKED_get0_serialNumber(sk_X509_REVOKED_value(entries, i))));
  }
  return serials;
}

}  // namespace oxiward::access
