#include "libs/wire/block.h"

#include <algorithm>
#include <bitset>
#include <cmath>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include "libs/oximetry/sensor.h"
#include "libs/wire/ids.h"

namespace oxiward::wire {
namespace {

// Wider than the range of any LED driver and amplifier together.
constexpr float kMinGain = 1e-6F;
constexpr float kMaxGain = 1e6F;

template <typename... Args>
absl::Status BadBlock(const v1::Block& block, const absl::FormatSpec<Args...>& format,
                      const Args&... args) {
  return absl::InvalidArgumentError(
      absl::StrFormat("block %d: %s", block.sequence(), absl::StrFormat(format, args...)));
}

std::string ChannelNames(const v1::SensorRecord& record) {
  return absl::StrJoin(record.channels(), ", ",
                       [](std::string* out, const auto& channel) { *out += channel.name(); });
}

size_t LengthOf(const v1::Block& block) {
  return block.channels().empty() ? 0 : block.channels(0).values_size();
}

size_t MostSamples(double rate_hz) {
  return std::min(kMaxBlockSamples, static_cast<size_t>(kMaxBlockS * rate_hz));
}

absl::Status CheckExtent(const v1::Block& block, double rate_hz) {
  const size_t length = LengthOf(block);
  if (length == 0) return BadBlock(block, "it has no samples");
  const size_t most = MostSamples(rate_hz);
  if (length > most) {
    return BadBlock(block, "it is too large: %d samples, where the most at %g Hz is %d", length,
                    rate_hz, most);
  }
  if (static_cast<double>(block.first_index()) > kMaxStreamS * rate_hz) {
    return BadBlock(block, "first_index %d is over ten years in; start a new stream",
                    block.first_index());
  }
  return absl::OkStatus();
}

absl::Status CheckChannel(const v1::Block& block, const v1::ChannelSamples& channel,
                          double full_scale) {
  const v1::ChannelSamples& first = block.channels(0);
  if (channel.values_size() != first.values_size()) {
    return BadBlock(block, "its channels are uneven: %s has %d samples and %s has %d", first.name(),
                    first.values_size(), channel.name(), channel.values_size());
  }
  if (channel.gain() != 0 && !(channel.gain() >= kMinGain && channel.gain() <= kMaxGain)) {
    return BadBlock(block, "the gain of %s is %g, and must be a finite number from %g to %g",
                    channel.name(), channel.gain(), kMinGain, kMaxGain);
  }
  const auto limit = static_cast<float>(full_scale);
  for (const float value : channel.values()) {
    if (std::abs(value) <= limit) continue;
    if (!std::isfinite(value)) {
      return BadBlock(block, "%s has a sample that is not a finite number", channel.name());
    }
    return BadBlock(block, "%s has the sample %.9g, beyond the sensor record's full_scale of %.9g",
                    channel.name(), value, full_scale);
  }
  return absl::OkStatus();
}

}  // namespace

void PackBlock(const oximetry::Samples& samples, const v1::SensorRecord& record, v1::Block& block) {
  block.set_first_index(samples.first_index);
  block.clear_channels();
  for (int i = 0; i < record.channels_size(); ++i) {
    const oximetry::Samples::Channel& from = samples.channels[i];
    v1::ChannelSamples& to = *block.add_channels();
    to.set_name(record.channels(i).name());
    to.mutable_values()->Add(from.values.begin(), from.values.end());
    if (from.gain != 1) to.set_gain(from.gain);
  }
}

bool JoinBlocks(const v1::Block& next, double rate_hz, v1::Block& block) {
  const auto alike = [](const v1::ChannelSamples& a, const v1::ChannelSamples& b) {
    return a.name() == b.name() && a.gain() == b.gain();
  };
  if (block.first_index() + LengthOf(block) != next.first_index() ||
      LengthOf(block) + LengthOf(next) > MostSamples(rate_hz) || block.fault() != next.fault() ||
      !std::equal(block.channels().begin(), block.channels().end(), next.channels().begin(),
                  next.channels().end(), alike)) {
    return false;
  }
  for (int i = 0; i < next.channels_size(); ++i) {
    block.mutable_channels(i)->mutable_values()->MergeFrom(next.channels(i).values());
  }
  block.set_sequence(next.sequence());
  return true;
}

absl::Status UnpackBlock(const v1::Block& block, const v1::SensorRecord& record, double rate_hz,
                         oximetry::Samples& samples) {
  if (absl::Status status = CheckExtent(block, rate_hz); !status.ok()) return status;
  samples.first_index = static_cast<int64_t>(block.first_index());
  samples.channels.resize(record.channels_size());
  std::bitset<oximetry::kMaxChannels> seen;
  for (const v1::ChannelSamples& channel : block.channels()) {
    const auto& known = record.channels();
    const auto found = std::find_if(known.begin(), known.end(),
                                    [&](const auto& c) { return c.name() == channel.name(); });
    if (found == known.end()) {
      return BadBlock(block, "unknown channel %s; the sensor record has %s", Quote(channel.name()),
                      ChannelNames(record));
    }
    const size_t index = found - known.begin();
    if (seen[index]) return BadBlock(block, "channel %s comes twice", channel.name());
    seen[index] = true;
    if (absl::Status status = CheckChannel(block, channel, record.full_scale()); !status.ok()) {
      return status;
    }
    samples.channels[index].values.assign(channel.values().begin(), channel.values().end());
    samples.channels[index].gain = channel.gain() == 0 ? 1 : channel.gain();
  }
  for (int i = 0; i < record.channels_size(); ++i) {
    if (!seen[i]) return BadBlock(block, "channel %s is missing", record.channels(i).name());
  }
  return absl::OkStatus();
}

}  // namespace oxiward::wire
