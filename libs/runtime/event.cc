#include "libs/runtime/event.h"

#include <algorithm>
#include <utility>

namespace oxiward::runtime {

void Event::Set() {
  const std::lock_guard lock(mutex_);
  set_ = true;
  changed_.notify_all();
}

void Event::Reset() {
  const std::lock_guard lock(mutex_);
  set_ = false;
}

bool Event::IsSet() const {
  const std::lock_guard lock(mutex_);
  return set_;
}

bool Event::WaitFor(absl::Duration timeout) const {
  std::unique_lock lock(mutex_);
  return Wait(lock, timeout);
}

bool Event::TakeWithin(absl::Duration timeout) {
  std::unique_lock lock(mutex_);
  Wait(lock, timeout);
  return std::exchange(set_, false);
}

bool Event::Wait(std::unique_lock<std::mutex>& lock, absl::Duration timeout) const {
  // A longer wait would overflow the steady clock's nanoseconds.
  constexpr absl::Duration kCentury = absl::Hours(24 * 365 * 100);
  const auto bounded = absl::ToChronoNanoseconds(std::clamp(timeout, absl::Duration(), kCentury));
  return changed_.wait_for(lock, bounded, [this] { return set_; });
}

}  // namespace oxiward::runtime
