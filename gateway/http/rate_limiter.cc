#include "gateway/http/rate_limiter.h"

#include <algorithm>

namespace oxiward::gateway::http {

absl::Duration RateLimiter::Take(const std::string& key, absl::Duration now) {
  const absl::MutexLock lock(&mutex_);
  // A rested key is the same as an absent one, so memory follows the rate of new keys.
  if (rested_at_.size() >= sweep_at_size_) {
    std::erase_if(rested_at_, [now](const auto& entry) { return entry.second <= now; });
    sweep_at_size_ = 2 * rested_at_.size() + 64;
  }
  absl::Duration& rested_at = rested_at_[key];
  const absl::Duration next = std::max(rested_at, now) + rate_.interval;
  const absl::Duration wait = next - now - rate_.burst * rate_.interval;
  if (wait > absl::ZeroDuration()) return wait;
  rested_at = next;
  return absl::ZeroDuration();
}

void RateLimiter::Refund(const std::string& key) {
  const absl::MutexLock lock(&mutex_);
  if (const auto found = rested_at_.find(key); found != rested_at_.end()) {
    found->second -= rate_.interval;
  }
}

}  // namespace oxiward::gateway::http
