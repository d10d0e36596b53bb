#ifndef OXIWARD_LIBS_RUNTIME_CLOCK_H_
#define OXIWARD_LIBS_RUNTIME_CLOCK_H_

#include <functional>

#include <absl/base/thread_annotations.h>
#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

namespace oxiward::runtime {

// The time since boot, suspensions included. Nobody can set it, so it times every delay.
absl::Duration MonotonicNow();

// UTC for labels. It starts at the system clock's time, runs with the monotonic clock, and follows
// the system clock only by slewing, so it never steps and never runs backward. Thread-safe.
class WardClock {
 public:
  // As fast as NTP slews, and several times a cheap crystal's error.
  static constexpr double kMostSlew = 500e-6;

  WardClock();
  // For tests.
  WardClock(std::function<absl::Duration()> monotonic, std::function<absl::Time()> system);

  absl::Time Now();
  // How far the system clock is ahead of this one. It is large after the system clock has stepped.
  absl::Duration Skew();

 private:
  const std::function<absl::Duration()> monotonic_;
  const std::function<absl::Time()> system_;
  absl::Mutex mutex_;
  absl::Duration read_at_ ABSL_GUARDED_BY(mutex_);
  absl::Time time_at_boot_ ABSL_GUARDED_BY(mutex_);
};

// The time by the process's one WardClock.
absl::Time WardNow();

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_CLOCK_H_
