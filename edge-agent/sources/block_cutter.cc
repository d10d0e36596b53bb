#include "edge-agent/sources/block_cutter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "edge-agent/spool/stream.h"

namespace oxiward::edge {
namespace {

// With the time that writing takes, this keeps what a crash can lose under a second.
constexpr absl::Duration kLongestGathering = absl::Milliseconds(600);

}  // namespace

size_t BlockSamples(double rate_hz) {
  return static_cast<size_t>(std::ceil(kBlockS * rate_hz - 1e-9));
}

BlockCutter::BlockCutter(double rate_hz, std::function<void(const Source::Run&)> on_block)
    : block_samples_(BlockSamples(rate_hz)), on_block_(std::move(on_block)) {}

void BlockCutter::Add(const Source::Run& run, absl::Duration now) {
  if (run.samples.size() > 0 && !Continues(run)) Flush();
  for (size_t taken = 0; taken < run.samples.size();) {
    oximetry::Samples& block = block_.samples;
    if (block.size() == 0) {
      block.first_index = run.samples.first_index + static_cast<int64_t>(taken);
      block.channels.resize(run.samples.channels.size());
      block_.fault = run.fault;
      begun_at_ = now;
    }
    const size_t count = std::min(block_samples_ - block.size(), run.samples.size() - taken);
    for (size_t c = 0; c < block.channels.size(); ++c) {
      const oximetry::Samples::Channel& from = run.samples.channels[c];
      const float* const first = from.values.data() + taken;
      block.channels[c].values.insert(block.channels[c].values.end(), first, first + count);
      block.channels[c].gain = from.gain;
    }
    taken += count;
    if (block.size() == block_samples_) Flush();
  }
  if (now - begun_at_ >= kLongestGathering) Flush();
}

void BlockCutter::Flush() {
  if (block_.samples.size() > 0) on_block_(std::exchange(block_, {}));
}

bool BlockCutter::Continues(const Source::Run& run) const {
  const oximetry::Samples& block = block_.samples;
  return run.samples.first_index == block.end_index() && run.fault == block_.fault &&
         std::equal(block.channels.begin(), block.channels.end(), run.samples.channels.begin(),
                    [](const auto& a, const auto& b) { return a.gain == b.gain; });
}

}  // namespace oxiward::edge
