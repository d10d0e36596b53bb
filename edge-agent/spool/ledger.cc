#include "edge-agent/spool/ledger.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace oxiward::edge {

Ledger::Ledger(Stream current, absl::Duration retention)
    : retention_s_(absl::ToDoubleSeconds(retention)), streams_{std::move(current)} {}

void Ledger::Adopt(std::vector<Stream> earlier) {
  std::erase_if(earlier, [this](const Stream& stream) { return Find(stream.id) != nullptr; });
  for (Stream& stream : earlier) {
    // The block that it was gathering went with it.
    if (!std::exchange(stream.closed, true)) {
      losses_[static_cast<size_t>(Loss::kKilled)] += stream.Seconds(1);
    }
  }
  streams_.insert(streams_.begin(), earlier.begin(), earlier.end());
  for (Stream& stream : streams_) Release(stream);
  ForgetFinished();
  EnforceRetention();
}

void Ledger::Append(const Entry& entry) {
  Stream& stream = current();
  const uint64_t sequence = ++stream.blocks;
  stream.samples += entry.samples();
  stream.end_index = entry.end_index();
  stream.pending.Add({sequence, sequence});
  stream.held.Add({sequence, sequence});
  if (sequence < owned_from_) Lose(stream.id, {sequence, sequence}, Loss::kConflict);
  EnforceRetention();
}

void Ledger::SetOrigin(int64_t id, absl::Time origin) {
  if (Stream* stream = FindMutable(id)) stream->origin = origin;
  ForgetFinished();
}

void Ledger::Commit(int64_t id, Range range) {
  Stream* stream = FindMutable(id);
  if (stream == nullptr) return;
  stream->pending.Remove(range);
  Release(*stream);
  ForgetFinished();
}

void Ledger::Lose(int64_t id, Range range, Loss why) {
  Stream* stream = FindMutable(id);
  if (stream == nullptr) return;
  const double lost_s = stream->Seconds(stream->pending.Remove(range));
  losses_[static_cast<size_t>(why)] += lost_s;
  if (stream == &current()) current_lost_s_ += lost_s;
  stream->held.Remove(range);
  Release(*stream);
  ForgetFinished();
}

void Ledger::Disown(uint64_t first) {
  owned_from_ = kLastSequence;
  Lose(current().id, {first, kLastSequence}, Loss::kConflict);
}

uint64_t Ledger::Reclaim() {
  // The next block is being gathered already.
  if (owned_from_ == kLastSequence) owned_from_ = current().blocks + 2;
  return owned_from_;
}

const Stream* Ledger::Find(int64_t id) const {
  const auto found = std::find_if(streams_.begin(), streams_.end(),
                                  [id](const Stream& stream) { return stream.id == id; });
  return found == streams_.end() ? nullptr : &*found;
}

Stream* Ledger::FindMutable(int64_t id) {
  const Stream* found = Find(id);
  return found == nullptr ? nullptr : &streams_[found - streams_.data()];
}

double Ledger::pending_s() const {
  double total_s = 0;
  for (const Stream& stream : streams_) total_s += stream.Seconds(stream.pending.size());
  return total_s;
}

void Ledger::EnforceRetention() {
  while (true) {
    const auto oldest = std::find_if(streams_.begin(), streams_.end(),
                                     [](const Stream& stream) { return !stream.pending.empty(); });
    if (oldest == streams_.end()) return;
    const Range first = oldest->pending.ranges().front();
    const double excess = std::floor((pending_s() - retention_s_) / oldest->Seconds(1) + 1e-6);
    if (!(excess >= 1)) return;
    const auto count = static_cast<uint64_t>(std::min(excess, static_cast<double>(first.size())));
    Lose(oldest->id, {1, first.first + count - 1}, Loss::kRetention);
  }
}

void Ledger::Release(Stream& stream) {
  RangeSet wanted;
  const auto want = [&wanted](Range range) {
    wanted.Add({std::max(range.first, kWarmUpBlocks + 1) - kWarmUpBlocks, range.last});
  };
  for (const Range range : stream.pending.ranges()) want(range);
  if (!stream.closed) want({stream.blocks + 1, kLastSequence});
  const RangeSet unwanted = wanted.Complement();
  for (const Range range : unwanted.ranges()) stream.held.Remove(range);
}

void Ledger::ForgetFinished() {
  for (size_t i = streams_.size() - 1; i-- > 0;) {
    // Its origin may be all that places the next stream in time.
    const bool is_anchor = streams_[i].origin && !streams_[i + 1].origin;
    if (streams_[i].pending.empty() && !is_anchor) {
      streams_.erase(streams_.begin() + static_cast<ptrdiff_t>(i));
    }
  }
}

}  // namespace oxiward::edge
