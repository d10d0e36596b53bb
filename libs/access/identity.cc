#include "libs/access/identity.h"

namespace oxiward::access {

std::string RoleName(Role role) {
  switch (role) {
    case Role::kNone:
      return "none";
    case Role::kEdge:
      return "edge";
    case Role::kProcessor:
      return "processor";
    case Role::kGateway:
      return "gateway";
    case Role::kExporter:
      return "exporter";
    case Role::kViewer:
      return "viewer";
    case Role::kNurse:
      return "nurse";
    case Role::kAdmin:
      return "admin";
    case Role::kLocal:
      return "local";
  }
  return "none";
}

std::optional<Role> ParseRole(std::string_view name) {
  for (const Role role : kGrantableRoles) {
    if (RoleName(role) == name) return role;
  }
  return std::nullopt;
}

}  // namespace oxiward::access
