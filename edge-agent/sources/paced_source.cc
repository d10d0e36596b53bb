#include "edge-agent/sources/paced_source.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>
#include <utility>

#include "edge-agent/sources/block_cutter.h"
#include "libs/runtime/status.h"
#include "libs/wire/block.h"

namespace oxiward::edge {
namespace {

constexpr double kLongestSleepS = 0.1;
// A fast replay then sends several blocks at a waking.
constexpr double kShortestSleepS = 0.005;

}  // namespace

PacedSource::PacedSource(Description description, Supply supply, double speed,
                         std::optional<double> seconds)
    : Source(std::move(description)),
      supply_(std::move(supply)),
      speed_(speed),
      end_index_(static_cast<int64_t>(
          std::ceil(seconds.value_or(wire::kMaxStreamS) * Source::description().rate_hz))) {}

absl::Status PacedSource::Next(const Clock& clock, Run& run) {
  if (waiting_.size() == 0) RETURN_IF_ERROR(Refill());
  const double early_s =
      static_cast<double>(waiting_.end_index()) / description().rate_hz / speed_ - clock();
  if (early_s > 0) {
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::clamp(early_s, kShortestSleepS, kLongestSleepS)));
  }
  if (early_s <= kLongestSleepS) run.samples = std::exchange(waiting_, {});
  return absl::OkStatus();
}

absl::Status PacedSource::Refill() {
  if (next_index_ >= end_index_) return absl::OutOfRangeError("the time is up");
  const absl::StatusOr<bool> more = supply_(BlockSamples(description().rate_hz), waiting_);
  // Whatever code the supply uses, its error must not pass for the regular end.
  if (!more.ok()) return absl::InvalidArgumentError(more.status().message());
  if (!*more || waiting_.first_index >= end_index_) {
    return absl::OutOfRangeError("the recording has ended");
  }
  next_index_ = std::min(waiting_.end_index(), end_index_);
  for (oximetry::Samples::Channel& channel : waiting_.channels) {
    channel.values.resize(next_index_ - waiting_.first_index);
  }
  return absl::OkStatus();
}

}  // namespace oxiward::edge
