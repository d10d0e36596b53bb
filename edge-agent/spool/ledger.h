#ifndef OXIWARD_EDGE_AGENT_SPOOL_LEDGER_H_
#define OXIWARD_EDGE_AGENT_SPOOL_LEDGER_H_

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "edge-agent/spool/stream.h"

namespace oxiward::edge {

// Why signal that was taken will never reach the database.
enum class Loss : uint8_t { kRetention, kDiskFull, kDamaged, kKilled, kRefused, kConflict };
inline constexpr auto kLossNames = std::to_array<std::string_view>(
    {"retention", "disk_full", "damaged", "killed", "refused", "conflict"});
// Seconds of signal, for each Loss.
using Losses = std::array<double, kLossNames.size()>;

// Accounts for every block: it is pending until it is either committed or counted as lost. Knows
// nothing of disks or networks. Not thread-safe.
class Ledger {
 public:
  // `current` is this run's stream. At most `retention` of signal stays pending.
  Ledger(Stream current, absl::Duration retention);

  // Takes in the streams of earlier runs, oldest first. Those that it knows are left as they are.
  void Adopt(std::vector<Stream> earlier);

  // REQUIRES: the current stream's next block.
  void Append(const Entry& entry);
  // These three ignore a stream that is not there, and blocks that are not pending.
  void SetOrigin(int64_t id, absl::Time origin);
  void Commit(int64_t id, Range range);
  void Lose(int64_t id, Range range, Loss why);

  // Gives up the current stream's blocks from `first` on, and those to come, until Reclaim.
  void Disown(uint64_t first);
  // Returns the first block, since the last Disown, that holds no sample taken before now.
  uint64_t Reclaim();

  // Oldest first. The last is the current one; others leave once nothing of theirs is needed.
  const std::vector<Stream>& streams() const { return streams_; }
  Stream& current() { return streams_.back(); }
  const Stream* Find(int64_t id) const;
  double pending_s() const;
  const Losses& losses() const { return losses_; }
  // The part of those that is the current stream's.
  double current_lost_s() const { return current_lost_s_; }

 private:
  Stream* FindMutable(int64_t id);
  void EnforceRetention();
  void Release(Stream& stream);
  void ForgetFinished();

  const double retention_s_;
  std::vector<Stream> streams_;
  uint64_t owned_from_ = 1;
  Losses losses_{};
  double current_lost_s_ = 0;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SPOOL_LEDGER_H_
