#ifndef OXIWARD_GATEWAY_HTTP_RATE_LIMITER_H_
#define OXIWARD_GATEWAY_HTTP_RATE_LIMITER_H_

#include <map>
#include <string>

#include <absl/base/thread_annotations.h>
#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

namespace oxiward::gateway::http {

// For each key, allows `burst` tries at once and then one every `interval`. Times are monotonic.
// Thread-safe.
class RateLimiter {
 public:
  struct Rate {
    int burst = 1;
    absl::Duration interval;
  };

  explicit RateLimiter(Rate rate) : rate_(rate) {}

  // Zero if the try is allowed, and otherwise the time until one will be.
  absl::Duration Take(const std::string& key, absl::Duration now);
  // Takes back an allowed try.
  void Refund(const std::string& key);

 private:
  const Rate rate_;
  absl::Mutex mutex_;
  // When each key will have its whole burst again.
  std::map<std::string, absl::Duration> rested_at_ ABSL_GUARDED_BY(mutex_);
  size_t sweep_at_size_ ABSL_GUARDED_BY(mutex_) = 0;
};

}  // namespace oxiward::gateway::http

#endif  // OXIWARD_GATEWAY_HTTP_RATE_LIMITER_H_
