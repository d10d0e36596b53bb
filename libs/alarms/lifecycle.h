#ifndef OXIWARD_LIBS_ALARMS_LIFECYCLE_H_
#define OXIWARD_LIBS_ALARMS_LIFECYCLE_H_

#include <absl/time/time.h>

#include "libs/alarms/alarm.h"

// The states of one alarm, whatever raised it. A function that returns true has moved the alarm to
// its next revision, which the caller publishes as an event. A cleared alarm never changes.
namespace oxiward::alarms {

// How long a medium alarm may sound unanswered before it becomes high.
inline constexpr absl::Duration kEscalateAfter = absl::Seconds(60);
// How long an acknowledgement silences an alarm.
inline constexpr absl::Duration kPause = absl::Seconds(120);

// A new alarm, at its kind's priority.
Alarm Raise(Kind kind, Moment now);

// Its cause has come back or got worse: a latched or acknowledged alarm sounds again.
bool SoundAgain(Alarm& alarm, Moment now);

// Lifts it to at least `priority`, at which it sounds even if it was acknowledged.
bool Promote(Alarm& alarm, Priority priority, Moment now);

// Its cause is over. It clears, or latches if its kind does and it is not acknowledged.
bool End(Alarm& alarm, Moment now);

// Pauses its sound, or clears it if it is latched. Does not lengthen a pause that is running.
bool Acknowledge(Alarm& alarm, Moment now);

// Clears it from any state, as when a person stops the monitoring.
bool Clear(Alarm& alarm, Moment now);

// Escalates it or ends its pause, when that is due. Call it at least once a second.
bool Tick(Alarm& alarm, Moment now);

// Whether its cause is still there.
inline bool Holds(const Alarm& alarm) {
  return alarm.state != State::kLatched && alarm.state != State::kCleared;
}

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_LIFECYCLE_H_
