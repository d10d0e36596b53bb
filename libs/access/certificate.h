#ifndef OXIWARD_LIBS_ACCESS_CERTIFICATE_H_
#define OXIWARD_LIBS_ACCESS_CERTIFICATE_H_

#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/access/identity.h"
#include "libs/access/openssl.h"

// How an identity is written in a certificate. Private to this folder.
//
// The name is the subject's common name. The rest are URIs among its alternative names:
// urn:oxiward:role:ROLE once, urn:oxiward:unit:UNIT for each unit, and urn:oxiward:bed:BED.
namespace oxiward::access {

std::vector<std::string> IdentityUris(const Identity& who);

// Refuses a certificate with no role, or with a urn:oxiward: that this release does not know, since
// that may be a restriction. It does not check who signed it.
absl::StatusOr<Identity> IdentityOf(const X509& certificate);
// Of the first certificate.
absl::StatusOr<Identity> IdentityOf(std::string_view pem);

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_CERTIFICATE_H_
