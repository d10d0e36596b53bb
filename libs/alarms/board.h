#ifndef OXIWARD_LIBS_ALARMS_BOARD_H_
#define OXIWARD_LIBS_ALARMS_BOARD_H_

#include <array>
#include <optional>
#include <vector>

#include "libs/alarms/alarm.h"
#include "libs/alarms/kinds.h"

namespace oxiward::alarms {

// Each change to an alarm appends a copy of it. Reuse one, and nothing is allocated.
using Events = std::vector<Alarm>;

// One bed's alarms that are not cleared, at most one of each kind. It decides nothing.
class Board {
 public:
  // A step of lifecycle.h, or anything of that shape.
  template <typename Step>
  bool Apply(Kind kind, const Step& step, Moment now, Events& events) {
    std::optional<Alarm>& slot = slots_[IndexOf(kind)];
    if (!slot || !step(*slot, now)) return false;
    events.push_back(*slot);
    if (slot->state == State::kCleared) slot.reset();
    return true;
  }

  // What an alarm says beside its kind.
  struct Detail {
    oximetry::Reason reason = oximetry::Reason::kNone;
    std::optional<float> value;
    std::optional<float> limit;
  };

  // Raises the alarm, or sounds it again if it is latched. One that holds takes the new detail
  // without an event.
  void Assert(Kind kind, const Detail& detail, Moment now, Events& events);

  // Takes in an alarm as it is. Returns false if it is cleared, or its kind's place is taken.
  bool Put(const Alarm& alarm);
  void Drop(Kind kind) { slots_[IndexOf(kind)].reset(); }

  const Alarm* Find(Kind kind) const;
  bool Holds(Kind kind) const;

 private:
  std::array<std::optional<Alarm>, kKinds.size()> slots_;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_BOARD_H_
