#ifndef OXIWARD_LIBS_WIRE_ALARM_H_
#define OXIWARD_LIBS_WIRE_ALARM_H_

#include <absl/time/time.h>

#include "libs/alarms/alarm.h"
#include "oxiward/v1/alarm.pb.h"

namespace oxiward::wire {

// Writes an event that happened at `time` into `proto`, with the standard message for its kind. The
// id, bed, stay and acknowledgement are the caller's; the onset is set if there is none yet.
void WriteEvent(const alarms::Alarm& event, absl::Time time, v1::Alarm& proto);

// The alarm, as having entered its state at `since`. REQUIRES: IsKnown(proto).
alarms::Alarm FromProto(const v1::Alarm& proto, alarms::Moment since);

// False if its kind, state or priority is missing or from a later release.
bool IsKnown(const v1::Alarm& proto);

}  // namespace oxiward::wire

#endif  // OXIWARD_LIBS_WIRE_ALARM_H_
