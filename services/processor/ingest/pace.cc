#include "services/processor/ingest/pace.h"

#include <algorithm>

#include <absl/strings/str_cat.h>

namespace oxiward::processor {

absl::Status Pace::OnBlock(absl::Duration signal_time, bool rate_is_wrong, alarms::Moment now) {
  // A sample clock this much slower than ours is drift, and not delay.
  constexpr double kDrift = 0.05;

  if (!last_at_) fastest_allowed_ = signal_time + kBurst;
  const absl::Duration elapsed = now - last_at_.value_or(now);
  last_at_ = now;

  block_credit_ =
      std::min(kBlockBurst, block_credit_ + absl::ToDoubleSeconds(elapsed) * kBlocksPerS) - 1;
  if (block_credit_ < 0) {
    return absl::ResourceExhaustedError(
        absl::StrCat("over ", kBlocksPerS, " blocks a second; put 0.4 s of samples in each"));
  }

  fastest_allowed_ += elapsed * kMaxSpeed;
  if (signal_time > fastest_allowed_) {
    return absl::ResourceExhaustedError(
        absl::StrCat("a live sensor is sending at over ", kMaxSpeed,
                     " times real time; send the past as backlog, or say that it is a replay"));
  }
  fastest_allowed_ = std::min(fastest_allowed_, signal_time + kBurst);

  const absl::Duration delay = now - signal_time;
  // A stall is not drift, however long it lasts.
  const absl::Duration drift = std::min(elapsed, kMaxDelay) * kDrift;
  least_delay_ = rate_is_wrong ? delay : std::min(delay, least_delay_ + drift);
  if (delay - least_delay_ > kMaxDelay) {
    return absl::DeadlineExceededError(
        "the signal is arriving too late to be live; call again and go on from the present");
  }
  return absl::OkStatus();
}

}  // namespace oxiward::processor
