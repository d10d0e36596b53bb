#include "services/processor/beds/alarm_records.h"

#include <algorithm>

#include <absl/strings/escaping.h>

#include "libs/runtime/random.h"
#include "libs/wire/alarm.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"

namespace oxiward::processor {

std::string NewAlarmId() { return absl::BytesToHexString(runtime::RandomBytes(8)); }

alarms::Alarm Revive(const v1::Alarm& record, const Surroundings& around) {
  const absl::Duration age = around.wall_now() - wire::FromProto(record.time());
  return wire::FromProto(record, around.monotonic_now() - std::max(age, absl::ZeroDuration()));
}

void NoteAcknowledgement(const std::string& actor, alarms::Moment since, absl::Time time,
                         const Surroundings& around, v1::Alarm& record) {
  record.set_acknowledged_by(actor);
  *record.mutable_acknowledged_at() = wire::ToProto(time);
  around.metrics.time_to_acknowledge.Observe(absl::ToDoubleSeconds(around.monotonic_now() - since));
}

stored::Change Announce(const v1::Alarm& event, const Surroundings& around) {
  around.feed.PublishAlarm(event);
  if (event.revision() == 1) {
    around.metrics.alarms_raised.Add({{"kind", wire::Spell(event.kind())}}).Increment();
  }
  stored::Change change;
  *change.mutable_alarm() = event;
  return change;
}

}  // namespace oxiward::processor
