#include "services/processor/store/waveform_codec.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <vector>

#include "services/processor/store/stored.pb.h"

namespace oxiward::processor {
namespace {

using Words = std::vector<uint32_t>;
using PackedChannel = stored::WaveformChunk::Channel;

constexpr uint32_t kEscapeZeros = 20;
// Noise is smallest after one difference, and a clean wave after two.
constexpr uint32_t kHighestOrder = 2;

class BitWriter {
 public:
  explicit BitWriter(std::string& bytes) : bytes_(bytes) {}
  ~BitWriter() { Put(0, 7); }

  // REQUIRES: no bit of `value` beyond `bits`, which is at most 56.
  void Put(uint64_t value, uint32_t bits) {
    pending_ |= value << count_;
    for (count_ += bits; count_ >= 8; count_ -= 8, pending_ >>= 8) {
      bytes_.push_back(static_cast<char>(pending_));
    }
  }

 private:
  std::string& bytes_;
  uint64_t pending_ = 0;
  uint32_t count_ = 0;
};

class BitReader {
 public:
  explicit BitReader(const std::string& bytes) : bytes_(bytes) {}

  uint32_t Get(uint32_t bits) {
    for (; count_ < bits; count_ += 8, ++next_) {
      if (!overran(1)) pending_ |= uint64_t{static_cast<uint8_t>(bytes_[next_])} << count_;
    }
    const uint64_t value = pending_ & ((uint64_t{1} << bits) - 1);
    pending_ >>= bits;
    count_ -= bits;
    return value;
  }

  bool overran(size_t by = 0) const { return next_ + by > bytes_.size(); }

 private:
  const std::string& bytes_;
  size_t next_ = 0;
  uint64_t pending_ = 0;
  uint32_t count_ = 0;
};

uint32_t Zigzag(uint32_t word) { return word << 1 ^ (0U - (word >> 31)); }
uint32_t Unzigzag(uint32_t code) { return code >> 1 ^ (0U - (code & 1)); }

bool IsInteger(float value) {
  constexpr float kIntegerRange = 0x1p30;
  return std::abs(value) < kIntegerRange &&
         static_cast<float>(static_cast<int32_t>(value)) == value;
}

// Leaves out the first words, which hold the signal's level and are escaped anyway.
uint64_t MeanCode(const Words& words) {
  uint64_t sum = 0;
  for (size_t i = kHighestOrder; i < words.size(); ++i) sum += Zigzag(words[i]);
  return sum / std::max<size_t>(words.size(), 1);
}

void PackChannel(const std::vector<float>& values, PackedChannel& packed) {
  const bool integers = std::ranges::all_of(values, IsInteger);
  Words words(values.size());
  std::ranges::transform(values, words.begin(), [&](float value) {
    return integers ? static_cast<int32_t>(value) : std::bit_cast<int32_t>(value);
  });
  std::adjacent_difference(words.begin(), words.end(), words.begin());
  Words twice(words.size());
  std::adjacent_difference(words.begin(), words.end(), twice.begin());
  const uint64_t mean_once = MeanCode(words);
  const uint64_t mean_twice = MeanCode(twice);
  const uint32_t rice_bits = std::bit_width(std::min(mean_once, mean_twice) / 2);

  packed.set_integers(integers);
  packed.set_order(mean_twice < mean_once ? 2 : 1);
  packed.set_rice_bits(rice_bits);
  packed.mutable_residuals()->reserve(2 * values.size());
  BitWriter writer(*packed.mutable_residuals());
  for (const uint32_t word : packed.order() == 2 ? twice : words) {
    const uint64_t code = Zigzag(word);
    const uint64_t quotient = code >> rice_bits;
    if (quotient >= kEscapeZeros) {
      writer.Put(code << kEscapeZeros, kEscapeZeros + 32);
    } else {
      const uint64_t remainder = code - (quotient << rice_bits);
      writer.Put((remainder << 1 | 1) << quotient, quotient + 1 + rice_bits);
    }
  }
}

bool UnpackChannel(const PackedChannel& packed, size_t length, v1::ChannelSamples& channel) {
  if (packed.rice_bits() > 31 || packed.order() > kHighestOrder ||
      length > 8 * packed.residuals().size()) {
    return false;
  }
  BitReader reader(packed.residuals());
  Words words(length);
  for (uint32_t& word : words) {
    uint32_t quotient = 0;
    while (quotient < kEscapeZeros && reader.Get(1) == 0) ++quotient;
    word = Unzigzag(quotient == kEscapeZeros
                        ? reader.Get(32)
                        : quotient << packed.rice_bits() | reader.Get(packed.rice_bits()));
  }
  for (uint32_t pass = 0; pass < packed.order(); ++pass) {
    std::partial_sum(words.begin(), words.end(), words.begin());
  }
  channel.set_name(packed.name());
  channel.set_gain(packed.gain());
  for (const uint32_t word : words) {
    channel.add_values(packed.integers() ? static_cast<float>(static_cast<int32_t>(word))
                                         : std::bit_cast<float>(word));
  }
  return !reader.overran();
}

}  // namespace

std::string EncodeWaveform(const oximetry::Samples& samples, const v1::SensorRecord& record,
                           double rate_hz) {
  stored::WaveformChunk chunk;
  chunk.set_rate_hz(rate_hz);
  chunk.set_full_scale(record.full_scale());
  chunk.set_length(samples.size());
  for (int i = 0; i < record.channels_size(); ++i) {
    PackedChannel& packed = *chunk.add_channels();
    packed.set_name(record.channels(i).name());
    packed.set_gain(samples.channels[i].gain);
    PackChannel(samples.channels[i].values, packed);
  }
  return chunk.SerializeAsString();
}

absl::StatusOr<v1::Waveform> DecodeWaveform(const std::string& bytes) {
  stored::WaveformChunk chunk;
  v1::Waveform waveform;
  bool whole = chunk.ParseFromString(bytes) && chunk.rate_hz() > 0 && !chunk.channels().empty();
  for (const PackedChannel& packed : chunk.channels()) {
    whole = whole && UnpackChannel(packed, chunk.length(), *waveform.add_channels());
  }
  if (!whole) return absl::DataLossError("a stored piece of waveform is damaged");
  waveform.set_rate_hz(chunk.rate_hz());
  waveform.set_full_scale(chunk.full_scale());
  return waveform;
}

}  // namespace oxiward::processor
