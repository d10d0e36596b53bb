#include "gateway/ward/kept_alarm.h"

#include "libs/alarms/lifecycle.h"
#include "libs/runtime/random.h"
#include "libs/wire/alarm.h"
#include "libs/wire/time.h"

namespace oxiward::gateway {

KeptAlarm KeptAlarm::Fault(const std::string& bed, const std::string& stay_id,
                           const std::string& message, Now now) {
  v1::Alarm event;
  wire::WriteEvent(alarms::Raise(alarms::Kind::kSystemFault, now.moment), now.time, event);
  event.set_id(runtime::NewUuid());
  event.set_bed(bed);
  event.set_stay_id(stay_id);
  event.set_message(message);
  return {std::move(event), now.moment};
}

void KeptAlarm::Tick(Now now) { Step(alarms::Tick, now); }

void KeptAlarm::Acknowledge(const std::string& actor, bool end, Now now) {
  if (!Step(end ? alarms::Clear : alarms::Acknowledge, now)) return;
  event_.set_acknowledged_by(actor);
  *event_.mutable_acknowledged_at() = event_.time();
}

void KeptAlarm::Clear(Now now) { Step(alarms::Clear, now); }

bool KeptAlarm::Step(bool (*step)(alarms::Alarm&, alarms::Moment), Now now) {
  // One from a later release must still be able to end, so it goes the way of a plain alarm.
  alarms::Alarm alarm{.revision = event_.revision(), .since = since_};
  if (wire::IsKnown(event_)) {
    alarm = wire::FromProto(event_, since_);
  } else if (event_.state() == v1::ALARM_STATE_ACKNOWLEDGED) {
    alarm.state = alarms::State::kAcknowledged;
  }
  if (event_.priority() == v1::ALARM_PRIORITY_HIGH) alarm.priority = alarms::Priority::kHigh;
  if (!step(alarm, now.moment)) return false;
  since_ = alarm.since;
  event_.set_revision(alarm.revision);
  event_.set_state(static_cast<v1::AlarmState>(alarm.state));
  event_.set_priority(static_cast<v1::AlarmPriority>(alarm.priority));
  *event_.mutable_time() = wire::ToProto(now.time);
  return true;
}

}  // namespace oxiward::gateway
