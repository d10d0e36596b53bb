#include "edge-agent/sources/stream_clock.h"

#include <algorithm>

namespace oxiward::edge {

void StreamClock::Start(absl::Duration now) {
  absl::MutexLock lock(&mutex_);
  start_ = now;
  read_at_ = now;
}

absl::Duration StreamClock::Read(absl::Duration now) {
  absl::MutexLock lock(&mutex_);
  const absl::Duration most = (now - read_at_) * kMostSlew;
  start_ += std::clamp(wanted_start_.value_or(start_) - start_, -most, most);
  read_at_ = now;
  return now - start_;
}

void StreamClock::Observe(absl::Duration age, absl::Duration now) {
  absl::MutexLock lock(&mutex_);
  wanted_start_ = now - age;
}

}  // namespace oxiward::edge
