#ifndef OXIWARD_SERVICES_PROCESSOR_INGEST_PACE_H_
#define OXIWARD_SERVICES_PROCESSOR_INGEST_PACE_H_

#include <optional>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "libs/alarms/alarm.h"

namespace oxiward::processor {

// Holds a live sensor's call to the pace of real time. Not thread-safe.
class Pace {
 public:
  // Enough for a warm-up and for catching up after a blip.
  static constexpr absl::Duration kBurst = absl::Seconds(120);
  static constexpr double kMaxSpeed = 4;
  // Enough for blocks of a single sample at 200 Hz.
  static constexpr double kBlocksPerS = 250;
  static constexpr double kBlockBurst = 5000;
  // Signal that arrives this much later than it used to would put stale numbers on the screen.
  static constexpr absl::Duration kMaxDelay = absl::Seconds(5);

  // Takes each block, by the stream's time at its end. ResourceExhausted for a flood, and
  // DeadlineExceeded for signal that has fallen behind, unless the edge has said that its rate is
  // wrong.
  absl::Status OnBlock(absl::Duration signal_time, bool rate_is_wrong, alarms::Moment now);

 private:
  std::optional<alarms::Moment> last_at_;
  absl::Duration fastest_allowed_;  // The signal time that the top speed would have reached.
  absl::Duration least_delay_ = absl::InfiniteDuration();
  double block_credit_ = kBlockBurst;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_INGEST_PACE_H_
