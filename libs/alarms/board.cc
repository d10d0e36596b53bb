#include "libs/alarms/board.h"

#include "libs/alarms/lifecycle.h"

namespace oxiward::alarms {

void Board::Assert(Kind kind, const Detail& detail, Moment now, Events& events) {
  std::optional<Alarm>& slot = slots_[IndexOf(kind)];
  const bool is_new = !slot;
  if (is_new) slot = Raise(kind, now);
  slot->reason = detail.reason;
  slot->value = detail.value;
  slot->limit = detail.limit;
  if (is_new || (slot->state == State::kLatched && SoundAgain(*slot, now))) events.push_back(*slot);
}

bool Board::Put(const Alarm& alarm) {
  std::optional<Alarm>& slot = slots_[IndexOf(alarm.kind)];
  if (slot || alarm.state == State::kCleared) return false;
  slot = alarm;
  return true;
}

const Alarm* Board::Find(Kind kind) const {
  const std::optional<Alarm>& slot = slots_[IndexOf(kind)];
  return slot ? &*slot : nullptr;
}

bool Board::Holds(Kind kind) const {
  const Alarm* alarm = Find(kind);
  return alarm != nullptr && alarms::Holds(*alarm);
}

}  // namespace oxiward::alarms
