#include "edge-agent/uplink/recent_blocks.h"

#include <algorithm>
#include <utility>

namespace oxiward::edge {
namespace {

// Room for the warm-up, the live stretch, and as much again for a reader that lags.
constexpr size_t kRecentBlocks = 4 * kWarmUpBlocks;
// A reader that starts kLiveS behind gets this long to begin catching up.
constexpr absl::Duration kCatchUpGrace = absl::Seconds(5);

}  // namespace

void RecentBlocks::Push(EntryPtr entry, absl::Duration now) {
  absl::MutexLock lock(&mutex_);
  slots_.push_back({std::move(entry), now});
  ++next_;
  if (slots_.size() > kRecentBlocks) slots_.pop_front();
}

uint64_t RecentBlocks::FirstLive(uint64_t wanted, absl::Duration now) const {
  absl::MutexLock lock(&mutex_);
  return FindFirstLive(wanted, now);
}

// A fast replay ages its blocks by signal, and an unplugged sensor by the clock.
uint64_t RecentBlocks::FindFirstLive(uint64_t wanted, absl::Duration now) const {
  uint64_t first = std::max(wanted, oldest());
  for (; first < next_; ++first) {
    const int64_t behind = slots_.back().entry->end_index() - At(first).entry->first_index();
    if (static_cast<double>(behind) <= kLiveS * rate_hz_ &&
        now - At(first).taken_at <= absl::Seconds(kLiveS)) {
      break;
    }
  }
  return first;
}

uint64_t RecentBlocks::Attach(uint64_t wanted, uint64_t earliest, absl::Duration now) {
  absl::MutexLock lock(&mutex_);
  first_live_ = FindFirstLive(std::max(wanted, earliest), now);
  uint64_t cursor = first_live_;
  if (!slots_.empty() && first_live_ <= next_) {
    const int64_t live_index = first_live_ < next_ ? At(first_live_).entry->first_index()
                                                   : slots_.back().entry->end_index();
    while (cursor > std::max(earliest, oldest()) && first_live_ - cursor < kWarmUpBlocks &&
           static_cast<double>(live_index - At(cursor - 1).entry->first_index()) <=
               kWarmUpS * rate_hz_) {
      --cursor;
    }
  }
  cursor_ = cursor;
  return first_live_;
}

void RecentBlocks::Detach() {
  absl::MutexLock lock(&mutex_);
  cursor_.reset();
}

EntryPtr RecentBlocks::Next() {
  absl::MutexLock lock(&mutex_);
  if (!cursor_ || *cursor_ >= next_ || *cursor_ < oldest()) return nullptr;
  return At((*cursor_)++).entry;
}

uint64_t RecentBlocks::unread() const {
  absl::MutexLock lock(&mutex_);
  return next_ - std::min(cursor_.value_or(next_), next_);
}

bool RecentBlocks::Stale(absl::Duration now) const {
  absl::MutexLock lock(&mutex_);
  if (!cursor_) return false;
  if (*cursor_ < oldest()) return true;
  const uint64_t due = std::max(*cursor_, first_live_);
  return due < next_ && now - At(due).taken_at > absl::Seconds(kLiveS) + kCatchUpGrace;
}

uint64_t RecentBlocks::next_sequence() const {
  absl::MutexLock lock(&mutex_);
  return next_;
}

}  // namespace oxiward::edge
