#ifndef OXIWARD_SERVICES_PROCESSOR_BEDS_ALARM_RECORDS_H_
#define OXIWARD_SERVICES_PROCESSOR_BEDS_ALARM_RECORDS_H_

#include <string>

#include <absl/time/time.h>

#include "libs/alarms/alarm.h"
#include "services/processor/beds/surroundings.h"
#include "services/processor/store/stored.pb.h"

// What beds and system faults both do with the public record of an alarm.
namespace oxiward::processor {

// Random, and short enough to type.
std::string NewAlarmId();

// A stored alarm, with the time that it has spent in its state carried over to this process's
// monotonic clock. REQUIRES: wire::IsKnown(record).
alarms::Alarm Revive(const v1::Alarm& record, const Surroundings& around);

// Notes who has answered an alarm that has sounded since `since`.
void NoteAcknowledgement(const std::string& actor, alarms::Moment since, absl::Time time,
                         const Surroundings& around, v1::Alarm& record);

// Gives an event to subscribers and counts it. Returns it as a change for the journal.
stored::Change Announce(const v1::Alarm& event, const Surroundings& around);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_BEDS_ALARM_RECORDS_H_
