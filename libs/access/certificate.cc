#include "libs/access/certificate.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/strip.h>
#include <openssl/x509v3.h>

#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/ids.h"

namespace oxiward::access {
namespace {

constexpr char kUriPrefix[] = "urn:oxiward:";

std::string CommonName(const X509& certificate) {
  const X509_NAME* subject = X509_get_subject_name(&certificate);
  const int index = X509_NAME_get_index_by_NID(subject, NID_commonName, -1);
  if (index < 0) return "";
  unsigned char* utf8 = nullptr;
  const int size =
      ASN1_STRING_to_UTF8(&utf8, X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, index)));
  if (size < 0) return "";
  std::string name = runtime::Printable({reinterpret_cast<char*>(utf8), static_cast<size_t>(size)});
  OPENSSL_free(utf8);
  return name;
}

absl::Status ApplyUri(absl::string_view uri, Identity& who) {
  absl::string_view rest = uri;
  if (!absl::ConsumePrefix(&rest, kUriPrefix)) return absl::OkStatus();
  if (absl::ConsumePrefix(&rest, "unit:")) {
    who.units.emplace_back(rest);
  } else if (who.bed.empty() && absl::ConsumePrefix(&rest, "bed:")) {
    who.bed = static_cast<std::string>(rest);
  } else if (who.role == Role::kNone && absl::ConsumePrefix(&rest, "role:") &&
             ParseRole(static_cast<std::string>(rest))) {
    who.role = *ParseRole(static_cast<std::string>(rest));
  } else {
    return absl::UnauthenticatedError(
        absl::StrCat("the certificate has an unknown or repeated name, ",
                     wire::Quote(static_cast<std::string>(uri))));
  }
  return absl::OkStatus();
}

}  // namespace

std::vector<std::string> IdentityUris(const Identity& who) {
  std::vector<std::string> uris = {absl::StrCat(kUriPrefix, "role:", RoleName(who.role))};
  for (const std::string& unit : who.units) uris.push_back(absl::StrCat(kUriPrefix, "unit:", unit));
  if (!who.bed.empty()) uris.push_back(absl::StrCat(kUriPrefix, "bed:", who.bed));
  return uris;
}

absl::StatusOr<Identity> IdentityOf(const X509& certificate) {
  Identity who{.name = CommonName(certificate),
               .serial = SerialText(*X509_get0_serialNumber(&certificate)),
               .expiry = ExpiryOf(certificate)};
  const Owned<GENERAL_NAMES, GENERAL_NAMES_free> names(static_cast<GENERAL_NAMES*>(
      X509_get_ext_d2i(&certificate, NID_subject_alt_name, nullptr, nullptr)));
  for (int i = 0; i < sk_GENERAL_NAME_num(names.get()); ++i) {
    const GENERAL_NAME* name = sk_GENERAL_NAME_value(names.get(), i);
    if (name->type != GEN_URI) continue;
    const ASN1_IA5STRING* uri = name->d.uniformResourceIdentifier;
    RETURN_IF_ERROR(ApplyUri({reinterpret_cast<const char*>(ASN1_STRING_get0_data(uri)),
                              static_cast<size_t>(ASN1_STRING_length(uri))},
                             who));
  }
  if (who.name.empty() || who.role == Role::kNone || (who.role == Role::kEdge && who.bed.empty())) {
    return absl::UnauthenticatedError(
        "the certificate lacks a name, a role or an edge's bed; get one from `oxiward certs "
        "issue`");
  }
  return who;
}

absl::StatusOr<Identity> IdentityOf(std::string_view pem) {
  ASSIGN_OR_RETURN(const std::vector<X509Ptr> chain, ParseCertificates(pem));
  return IdentityOf(*chain.front());
}

}  // namespace oxiward::access
