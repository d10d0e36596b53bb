#include "libs/access/acting.h"

#include <algorithm>

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "libs/access/security.h"
#include "libs/runtime/text.h"

namespace oxiward::access {
namespace {

// gRPC lets only a key that ends in "-bin" hold more than ASCII.
constexpr char kActorKey[] = "oxiward-actor-bin";
constexpr char kRoleKey[] = "oxiward-role";
constexpr char kUnitsKey[] = "oxiward-units";
constexpr size_t kMostActorBytes = 200;

std::string Metadata(const grpc::ServerContextBase& context, const char* key) {
  const auto found = context.client_metadata().find(key);
  if (found == context.client_metadata().end()) return "";
  return {found->second.data(), found->second.size()};
}

}  // namespace

void ActFor(const Identity& who, grpc::ClientContext& context) {
  if (who.role == Role::kNone) return;
  context.AddMetadata(kActorKey, who.name);
  if (who.role == Role::kLocal) return;
  context.AddMetadata(kRoleKey, RoleName(who.role));
  if (!who.units.empty()) context.AddMetadata(kUnitsKey, absl::StrJoin(who.units, ","));
}

absl::StatusOr<Identity> ActingIdentity(Identity caller, const grpc::ServerContextBase& context) {
  if (caller.role != Role::kGateway && caller.role != Role::kLocal) return caller;

  if (const std::string name = Metadata(context, kActorKey); !name.empty()) {
    if (name.size() > kMostActorBytes) {
      return absl::InvalidArgumentError(
          absl::StrCat("an actor's name is at most ", kMostActorBytes, " bytes"));
    }
    caller.name = runtime::Printable(name);
  }
  if (const std::string name = Metadata(context, kRoleKey); !name.empty()) {
    const std::optional<Role> role = ParseRole(name);
    if (!role || role == Role::kEdge || role == Role::kProcessor) {
      return absl::PermissionDeniedError("nobody may act for that role");
    }
    caller.role = *role;
  }
  if (const std::string list = Metadata(context, kUnitsKey); !list.empty()) {
    std::vector<std::string> units = absl::StrSplit(list, ',');
    std::erase_if(units, [&own = caller.units](const std::string& unit) {
      return !own.empty() && std::find(own.begin(), own.end(), unit) == own.end();
    });
    // An empty list would mean every unit.
    if (units.empty()) return absl::PermissionDeniedError("this gateway serves none of your units");
    caller.units = std::move(units);
  }
  return caller;
}

}  // namespace oxiward::access
