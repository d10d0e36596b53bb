#include "services/processor/store/trend_chunk.h"

#include <algorithm>
#include <cmath>

#include "services/processor/store/derived_id.h"

namespace oxiward::processor {
namespace {

struct BitField {
  int shift;
  int bits;
  float units = 1;  // Counts for a unit of the value.

  uint64_t largest() const { return (uint64_t{1} << bits) - 1; }
  uint64_t Pack(float value) const {
    return std::clamp<int64_t>(std::lround(value * units), 0, largest()) << shift;
  }
  uint8_t Code(uint64_t word) const { return word >> shift & largest(); }
  float Value(uint64_t word) const { return static_cast<float>(word >> shift & largest()) / units; }
};

constexpr BitField kStatusField{48, 5};
constexpr BitField kReasonField{42, 6};
constexpr BitField kQualityField{35, 7};
constexpr BitField kSpo2Field{25, 10, 10};
constexpr BitField kPulseField{13, 12, 10};
constexpr BitField kPerfusionField{0, 13, 100};

}  // namespace

int64_t TrendChunk::StartOf(std::string_view bed, int64_t second) {
  const auto phase = static_cast<int64_t>(StableHash(bed) % kSeconds);
  return second - ((second - phase) % kSeconds + kSeconds) % kSeconds;
}

TrendChunk::TrendChunk(int64_t start, std::string_view bytes) : start_(start) {
  bytes.copy(bytes_.data(), bytes_.size());
}

void TrendChunk::Set(const oximetry::Reading& reading) {
  uint64_t word = kStatusField.Pack(static_cast<uint8_t>(reading.status)) |
                  kReasonField.Pack(static_cast<uint8_t>(reading.reason)) |
                  kQualityField.Pack(reading.quality) |
                  kSpo2Field.Pack(reading.spo2_pct.value_or(0)) |
                  kPulseField.Pack(reading.pulse_rate_bpm.value_or(0)) |
                  kPerfusionField.Pack(reading.perfusion_index_pct.value_or(0));
  char* bytes = &bytes_[(reading.second - start_) * kBytesPerSecond];
  for (int i = kBytesPerSecond - 1; i >= 0; --i, word >>= 8) bytes[i] = static_cast<char>(word);
}

std::optional<oximetry::Reading> TrendChunk::Get(int64_t second) const {
  const char* bytes = &bytes_[(second - start_) * kBytesPerSecond];
  if (bytes[0] == 0) return std::nullopt;
  uint64_t word = 0;
  for (int i = 0; i < kBytesPerSecond; ++i) word = word << 8 | static_cast<uint8_t>(bytes[i]);
  oximetry::Reading reading{.second = second,
                            .quality = kQualityField.Code(word),
                            .status = static_cast<oximetry::Status>(kStatusField.Code(word)),
                            .reason = static_cast<oximetry::Reason>(kReasonField.Code(word))};
  if (reading.status == oximetry::Status::kOk) {
    reading.spo2_pct = kSpo2Field.Value(word);
    reading.pulse_rate_bpm = kPulseField.Value(word);
    reading.perfusion_index_pct = kPerfusionField.Value(word);
  }
  return reading;
}

void TrendChunk::Overlay(const TrendChunk& other) {
  for (size_t at = 0; at < kBytes; at += kBytesPerSecond) {
    if (other.bytes_[at] != 0) std::copy_n(&other.bytes_[at], kBytesPerSecond, &bytes_[at]);
  }
}

}  // namespace oxiward::processor
