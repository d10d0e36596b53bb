#ifndef OXIWARD_GATEWAY_WARD_KEPT_ALARM_H_
#define OXIWARD_GATEWAY_WARD_KEPT_ALARM_H_

#include <string>

#include <absl/time/time.h>

#include "libs/alarms/alarm.h"
#include "oxiward/v1/alarm.pb.h"

namespace oxiward::gateway {

// One instant on both clocks: the first times things, and the second labels them.
struct Now {
  alarms::Moment moment;
  absl::Time time;
};

// An alarm whose lifecycle the gateway can carry on: its own, or one that a processor has left.
class KeptAlarm {
 public:
  // `since` is when it entered its state.
  KeptAlarm(v1::Alarm event, alarms::Moment since)
      : first_(event), event_(std::move(event)), since_(since) {}

  // A new system_fault. `bed` is empty for the whole system.
  static KeptAlarm Fault(const std::string& bed, const std::string& stay_id,
                         const std::string& message, Now now);

  const v1::Alarm& event() const { return event_; }
  // As it was before the gateway carried it on.
  const v1::Alarm& first() const { return first_; }

  // Escalates it or ends its pause, when that is due.
  void Tick(Now now);
  // With `end`, the acknowledgement also clears it.
  void Acknowledge(const std::string& actor, bool end, Now now);
  void Clear(Now now);

 private:
  bool Step(bool (*step)(alarms::Alarm&, alarms::Moment), Now now);

  v1::Alarm first_;
  v1::Alarm event_;
  alarms::Moment since_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_WARD_KEPT_ALARM_H_
