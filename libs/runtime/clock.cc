#include "libs/runtime/clock.h"

#include <algorithm>
#include <ctime>
#include <utility>

namespace oxiward::runtime {
namespace {

absl::Duration ReadClock(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return absl::DurationFromTimespec(now);
}

// Not absl::Now, which extrapolates and so notices a step late.
absl::Time SystemNow() { return absl::UnixEpoch() + ReadClock(CLOCK_REALTIME); }

}  // namespace

absl::Duration MonotonicNow() { return ReadClock(CLOCK_BOOTTIME); }

WardClock::WardClock() : WardClock(MonotonicNow, SystemNow) {}

WardClock::WardClock(std::function<absl::Duration()> monotonic, std::function<absl::Time()> system)
    : monotonic_(std::move(monotonic)),
      system_(std::move(system)),
      read_at_(monotonic_()),
      time_at_boot_(system_() - read_at_) {}

absl::Time WardClock::Now() {
  absl::MutexLock lock(&mutex_);
  const absl::Duration now = monotonic_();
  const absl::Duration most = (now - read_at_) * kMostSlew;
  time_at_boot_ += std::clamp(system_() - (time_at_boot_ + now), -most, most);
  read_at_ = now;
  return time_at_boot_ + now;
}

absl::Duration WardClock::Skew() { return system_() - Now(); }

absl::Time WardNow() {
  static WardClock* const clock = new WardClock;
  return clock->Now();
}

}  // namespace oxiward::runtime
