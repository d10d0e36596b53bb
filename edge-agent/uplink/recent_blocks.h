#ifndef OXIWARD_EDGE_AGENT_UPLINK_RECENT_BLOCKS_H_
#define OXIWARD_EDGE_AGENT_UPLINK_RECENT_BLOCKS_H_

#include <cstdint>
#include <deque>
#include <optional>

#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

#include "edge-agent/spool/stream.h"

namespace oxiward::edge {

// The newest blocks, in memory, so that a live call never waits for the disk. One reader at a time
// follows them. Times are monotonic. Thread-safe.
class RecentBlocks {
 public:
  // What is older than this is history, and must not be shown or sound as if it were news.
  static constexpr double kLiveS = 15;

  explicit RecentBlocks(double rate_hz) : rate_hz_(rate_hz) {}

  // REQUIRES: the stream's next block.
  void Push(EntryPtr entry, absl::Duration now);

  // The first block from `wanted` on that is new enough to be live. It may be yet to come.
  uint64_t FirstLive(uint64_t wanted, absl::Duration now) const;
  // Starts reading at that block's warm-up, but never before `earliest`. Returns FirstLive.
  uint64_t Attach(uint64_t wanted, uint64_t earliest, absl::Duration now);
  void Detach();
  // The reader's next block, or null if it has had them all.
  EntryPtr Next();

  // How many blocks the reader has yet to take. Zero with no reader.
  uint64_t unread() const;
  // Whether the reader has fallen so far behind that it is no longer live.
  bool Stale(absl::Duration now) const;
  uint64_t next_sequence() const;

 private:
  struct Slot {
    EntryPtr entry;
    absl::Duration taken_at;
  };

  uint64_t FindFirstLive(uint64_t wanted, absl::Duration now) const
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  uint64_t oldest() const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) { return next_ - slots_.size(); }
  const Slot& At(uint64_t sequence) const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    return slots_[sequence - oldest()];
  }

  const double rate_hz_;
  mutable absl::Mutex mutex_;
  std::deque<Slot> slots_ ABSL_GUARDED_BY(mutex_);
  uint64_t next_ ABSL_GUARDED_BY(mutex_) = 1;
  std::optional<uint64_t> cursor_ ABSL_GUARDED_BY(mutex_);
  uint64_t first_live_ ABSL_GUARDED_BY(mutex_) = 1;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_UPLINK_RECENT_BLOCKS_H_
