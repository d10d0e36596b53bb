#ifndef OXIWARD_EDGE_AGENT_SOURCES_STREAM_CLOCK_H_
#define OXIWARD_EDGE_AGENT_SOURCES_STREAM_CLOCK_H_

#include <optional>

#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

namespace oxiward::edge {

// The time since a stream's sample 0. It runs with the monotonic clock, and is drawn toward the
// processor's clock so slowly that no step of that clock can bend the signal. Thread-safe.
class StreamClock {
 public:
  // Several times a cheap crystal's error, and 0.05 bpm in 100.
  static constexpr double kMostSlew = 500e-6;

  // Each `now` is monotonic.
  void Start(absl::Duration now);
  // REQUIRES: Start has been called.
  absl::Duration Read(absl::Duration now);
  // By the processor's clock the stream is `age` old.
  void Observe(absl::Duration age, absl::Duration now);

 private:
  absl::Mutex mutex_;
  absl::Duration start_ ABSL_GUARDED_BY(mutex_);
  absl::Duration read_at_ ABSL_GUARDED_BY(mutex_);
  std::optional<absl::Duration> wanted_start_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SOURCES_STREAM_CLOCK_H_
