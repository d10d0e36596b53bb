#ifndef OXIWARD_LIBS_WIRE_SETTINGS_H_
#define OXIWARD_LIBS_WIRE_SETTINGS_H_

#include <absl/status/statusor.h>

#include "libs/alarms/settings.h"
#include "oxiward/v1/alarm.pb.h"

namespace oxiward::wire {

// With every field set.
v1::Settings ToProto(const alarms::Settings& settings);

// `base` with the fields that `change` has, as alarm.proto describes, and checked for sense.
absl::StatusOr<alarms::Settings> Apply(const v1::Settings& change,
                                       const alarms::Settings& base = {});

}  // namespace oxiward::wire

#endif  // OXIWARD_LIBS_WIRE_SETTINGS_H_
