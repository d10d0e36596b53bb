#ifndef OXIWARD_LIBS_ACCESS_IDENTITY_H_
#define OXIWARD_LIBS_ACCESS_IDENTITY_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <absl/time/time.h>

namespace oxiward::access {

enum class Role {
  // No identity: it may do nothing.
  kNone,
  kEdge,
  kProcessor,
  kGateway,
  kExporter,
  kViewer,
  kNurse,
  kAdmin,
  // A caller of a server that runs --insecure, who has not said who they are. It may do anything.
  kLocal,
};

inline constexpr Role kGrantableRoles[] = {Role::kEdge,     Role::kProcessor, Role::kGateway,
                                           Role::kExporter, Role::kViewer,    Role::kNurse,
                                           Role::kAdmin};

constexpr bool IsServer(Role role) { return role == Role::kProcessor || role == Role::kGateway; }

// "edge", "nurse" and so on.
std::string RoleName(Role role);
// Only those that can be granted.
std::optional<Role> ParseRole(std::string_view name);

struct Identity {
  // What the audit log records as the actor.
  std::string name;
  Role role = Role::kNone;
  // Empty means every unit.
  std::vector<std::string> units;
  // An edge's bed.
  std::string bed;

  // Of the certificate that the caller showed, if any.
  std::string serial;
  absl::Time expiry = absl::InfiniteFuture();
};

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_IDENTITY_H_
