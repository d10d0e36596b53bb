#ifndef OXIWARD_LIBS_ACCESS_POLICY_H_
#define OXIWARD_LIBS_ACCESS_POLICY_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>
#include <google/protobuf/repeated_ptr_field.h>

#include "libs/access/identity.h"

namespace oxiward::access {

// Ingest.Stream, and the methods of Station.
enum class Rpc {
  kStream,
  kSubscribe,
  kListBeds,
  kAcknowledge,
  kUpdateSettings,
  kAdmit,
  kStandby,
  kDischarge,
  kReportFault,
  kGetTrends,
  kGetSummary,
  kGetWaveform,
  kListAlarms,
  kReadAlarmLog,
  kListAudit,
  kListStays,
  kListSensors,
  kPutSensorModels,
  kListSensorModels,
};

// By its name in the protos, such as "ListBeds".
std::optional<Rpc> FindRpc(std::string_view method);

// OK, or the reason why not: Unauthenticated with no identity, and otherwise PermissionDenied.
//
// An empty `bed` checks the role alone, which is all that the whole system's alarms need. So where
// the bed comes late (a Hello, an alarm's id), call this first without it and then with it. Where
// the answer spans beds (ReadAlarmLog, ListStays), also filter it with MaySee.
absl::Status Authorize(const Identity& who, Rpc rpc, std::string_view bed = {});

// Whether the bed is in one of the identity's units. True for the empty bed of a system alarm.
bool MaySee(const Identity& who, std::string_view bed);

// Narrows the `units` of a Subscribe or ListBeds request to the identity's: an empty filter becomes
// their own units, and one that names another unit is refused.
absl::Status ScopeUnits(const Identity& who,
                        google::protobuf::RepeatedPtrField<std::string>& units);

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_POLICY_H_
