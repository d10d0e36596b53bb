#include "libs/access/policy.h"

#include <algorithm>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include "libs/wire/ids.h"

namespace oxiward::access {
namespace {

constexpr unsigned Only(Role role) { return 1U << static_cast<unsigned>(role); }

constexpr unsigned kCarers = Only(Role::kNurse) | Only(Role::kAdmin);
constexpr unsigned kPeople = Only(Role::kViewer) | kCarers;
constexpr unsigned kSubscribingPrograms = Only(Role::kGateway) | Only(Role::kExporter);
constexpr unsigned kReaders = kPeople | kSubscribingPrograms;

struct Rule {
  Rpc rpc;
  const char* method;
  unsigned roles;
};

// A gateway changes nothing in its own right: it does so only for a person.
constexpr Rule kRules[] = {
    {Rpc::kStream, "Stream", Only(Role::kEdge)},
    {Rpc::kSubscribe, "Subscribe", kReaders},
    {Rpc::kListBeds, "ListBeds", kReaders},
    {Rpc::kAcknowledge, "Acknowledge", kCarers},
    {Rpc::kUpdateSettings, "UpdateSettings", kCarers},
    {Rpc::kAdmit, "Admit", kCarers},
    {Rpc::kStandby, "Standby", kCarers},
    {Rpc::kDischarge, "Discharge", kCarers},
    {Rpc::kReportFault, "ReportFault", kSubscribingPrograms | Only(Role::kAdmin)},
    {Rpc::kGetTrends, "GetTrends", kReaders},
    {Rpc::kGetSummary, "GetSummary", kReaders},
    {Rpc::kGetWaveform, "GetWaveform", kReaders},
    {Rpc::kListAlarms, "ListAlarms", kReaders},
    {Rpc::kReadAlarmLog, "ReadAlarmLog", kReaders},
    {Rpc::kListAudit, "ListAudit", kPeople},
    {Rpc::kListStays, "ListStays", kReaders},
    {Rpc::kListSensors, "ListSensors", kReaders},
    {Rpc::kPutSensorModels, "PutSensorModels", Only(Role::kAdmin)},
    {Rpc::kListSensorModels, "ListSensorModels", kReaders},
};

bool HasUnit(const Identity& who, std::string_view unit) {
  return who.units.empty() ||
         std::find(who.units.begin(), who.units.end(), unit) != who.units.end();
}

absl::Status OutsideUnits(const Identity& who, std::string_view asked_for) {
  return absl::PermissionDeniedError(absl::StrCat(
      wire::Quote(asked_for), " is outside your units (", absl::StrJoin(who.units, ", "), ")"));
}

absl::Status CheckRole(Role role, Rpc rpc) {
  const auto* rule = std::find_if(std::begin(kRules), std::end(kRules),
                                  [rpc](const Rule& each) { return each.rpc == rpc; });
  if (rule == std::end(kRules)) return absl::PermissionDeniedError("nobody may call this");
  if (role == Role::kLocal || (rule->roles & Only(role)) != 0) return absl::OkStatus();
  std::vector<std::string> allowed;
  for (const Role each : kGrantableRoles) {
    if ((rule->roles & Only(each)) != 0) allowed.push_back(RoleName(each));
  }
  return absl::PermissionDeniedError(
      absl::StrCat("the role ", RoleName(role), " may not call ", rule->method,
                   ", which is for: ", absl::StrJoin(allowed, ", ")));
}

}  // namespace

std::optional<Rpc> FindRpc(std::string_view method) {
  for (const Rule& rule : kRules) {
    if (rule.method == method) return rule.rpc;
  }
  return std::nullopt;
}

absl::Status Authorize(const Identity& who, Rpc rpc, std::string_view bed) {
  if (who.role == Role::kNone) return absl::UnauthenticatedError("the caller has no identity");
  if (absl::Status refusal = CheckRole(who.role, rpc); !refusal.ok()) return refusal;

  if (who.role == Role::kEdge && !bed.empty() && bed != who.bed) {
    return absl::PermissionDeniedError(
        absl::StrCat("this certificate is for the bed ", who.bed, ", not ", wire::Quote(bed)));
  }
  if (!MaySee(who, bed)) return OutsideUnits(who, bed);

  if (rpc == Rpc::kPutSensorModels && !who.units.empty()) {
    return absl::PermissionDeniedError(
        "every unit uses the catalogue, so only an admin of all units may change it");
  }
  return absl::OkStatus();
}

bool MaySee(const Identity& who, std::string_view bed) {
  return who.role != Role::kNone && (bed.empty() || HasUnit(who, wire::UnitOf(bed)));
}

absl::Status ScopeUnits(const Identity& who,
                        google::protobuf::RepeatedPtrField<std::string>& units) {
  if (units.empty()) units.Add(who.units.begin(), who.units.end());
  for (const std::string& unit : units) {
    if (!HasUnit(who, unit)) return OutsideUnits(who, unit);
  }
  return absl::OkStatus();
}

}  // namespace oxiward::access
