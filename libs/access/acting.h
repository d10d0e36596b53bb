#ifndef OXIWARD_LIBS_ACCESS_ACTING_H_
#define OXIWARD_LIBS_ACCESS_ACTING_H_

#include <absl/status/statusor.h>
#include <grpcpp/server_context.h>

#include "libs/access/identity.h"

// The server's half of ActFor. Private to this folder.
namespace oxiward::access {

// Whom `caller` acts for in this call: themselves, unless they are a gateway or kLocal and have
// named another. The result keeps the caller's certificate, and has no unit that the caller lacks.
absl::StatusOr<Identity> ActingIdentity(Identity caller, const grpc::ServerContextBase& context);

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_ACTING_H_
