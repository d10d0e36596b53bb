#include "libs/alarms/lifecycle.h"

#include "libs/alarms/kinds.h"

namespace oxiward::alarms {
namespace {

bool Enter(Alarm& alarm, State state, Moment now) {
  alarm.state = state;
  alarm.since = now;
  ++alarm.revision;
  return true;
}

}  // namespace

Alarm Raise(Kind kind, Moment now) {
  return {.kind = kind, .priority = RowOf(kind).priority, .since = now};
}

bool SoundAgain(Alarm& alarm, Moment now) {
  if (alarm.state != State::kLatched && alarm.state != State::kAcknowledged) return false;
  return Enter(alarm, State::kRaised, now);
}

bool Promote(Alarm& alarm, Priority priority, Moment now) {
  if (!Holds(alarm) || alarm.priority >= priority) return false;
  alarm.priority = priority;
  return Enter(alarm, State::kRaised, now);
}

bool End(Alarm& alarm, Moment now) {
  if (!Holds(alarm)) return false;
  const bool latches = RowOf(alarm.kind).latched && alarm.state != State::kAcknowledged;
  return Enter(alarm, latches ? State::kLatched : State::kCleared, now);
}

bool Acknowledge(Alarm& alarm, Moment now) {
  if (alarm.state == State::kAcknowledged || alarm.state == State::kCleared) return false;
  return Enter(alarm, Holds(alarm) ? State::kAcknowledged : State::kCleared, now);
}

bool Clear(Alarm& alarm, Moment now) {
  return alarm.state != State::kCleared && Enter(alarm, State::kCleared, now);
}

bool Tick(Alarm& alarm, Moment now) {
  const absl::Duration age = now - alarm.since;
  if (alarm.state == State::kAcknowledged) return age >= kPause && SoundAgain(alarm, now);
  if (alarm.state != State::kRaised || alarm.priority != Priority::kMedium) return false;
  if (age < kEscalateAfter) return false;
  alarm.priority = Priority::kHigh;
  return Enter(alarm, State::kEscalated, now);
}

}  // namespace oxiward::alarms
