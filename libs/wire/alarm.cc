#include "libs/wire/alarm.h"

#include "libs/alarms/kinds.h"
#include "libs/wire/reading.h"
#include "libs/wire/time.h"

namespace oxiward::wire {

void WriteEvent(const alarms::Alarm& event, absl::Time time, v1::Alarm& proto) {
  proto.set_revision(event.revision);
  proto.set_kind(static_cast<v1::AlarmKind>(event.kind));
  proto.set_state(static_cast<v1::AlarmState>(event.state));
  proto.set_priority(static_cast<v1::AlarmPriority>(event.priority));
  proto.set_technical(alarms::RowOf(event.kind).technical);
  *proto.mutable_time() = ToProto(time);
  if (!proto.has_onset()) *proto.mutable_onset() = proto.time();
  proto.set_message(alarms::Message(event));
  proto.set_reason(static_cast<v1::Reason>(event.reason));
  event.value ? proto.set_value(*event.value) : proto.clear_value();
  event.limit ? proto.set_limit(*event.limit) : proto.clear_limit();
}

alarms::Alarm FromProto(const v1::Alarm& proto, alarms::Moment since) {
  alarms::Alarm alarm{.kind = static_cast<alarms::Kind>(proto.kind()),
                      .state = static_cast<alarms::State>(proto.state()),
                      .priority = static_cast<alarms::Priority>(proto.priority()),
                      .revision = proto.revision(),
                      .since = since,
                      .reason = FromProto(proto.reason())};
  if (proto.has_value()) alarm.value = proto.value();
  if (proto.has_limit()) alarm.limit = proto.limit();
  return alarm;
}

bool IsKnown(const v1::Alarm& proto) {
  return proto.kind() != 0 && v1::AlarmKind_IsValid(proto.kind()) && proto.state() != 0 &&
         v1::AlarmState_IsValid(proto.state()) && proto.priority() != 0 &&
         v1::AlarmPriority_IsValid(proto.priority());
}

}  // namespace oxiward::wire
