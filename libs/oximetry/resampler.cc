#include "libs/oximetry/resampler.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "libs/oximetry/dsp.h"

namespace oxiward::oximetry {
namespace {

constexpr size_t kSincZeros = 4;  // On each side.
constexpr size_t kSincStepsPerZero = 128;
// Over 60 dB down from 50 Hz upward, where mains flicker would fold onto the pulse.
constexpr double kSincBeta = 6.5;

const auto& SincTable() {
  static const auto table = [] {
    std::array<float, kSincZeros* kSincStepsPerZero + 2> values = {};
    for (size_t i = 0; i < kSincZeros * kSincStepsPerZero; ++i) {
      values[i] = KaiserLowPass(1.0 * i / kSincStepsPerZero, 0.5, kSincZeros, kSincBeta);
    }
    return values;
  }();
  return table;
}

}  // namespace

Resampler::Resampler(size_t channel_count, double from_hz, double to_hz)
    : channel_count_(channel_count),
      step_(from_hz / to_hz),
      stretch_(std::max(1.0, step_)),
      taps_(step_ == 1 ? 1 : 2 * static_cast<size_t>(std::ceil(kSincZeros * stretch_))),
      rings_(channel_count * 2 * taps_),
      weights_(taps_) {}

void Resampler::Push(std::span<const float> frame) {
  for (size_t channel = 0; channel < channel_count_; ++channel) {
    float* ring = &rings_[channel * 2 * taps_];
    ring[oldest_] = ring[oldest_ + taps_] = frame[channel];
  }
  if (++oldest_ == taps_) oldest_ = 0;
  ++pushed_;
}

bool Resampler::Pull(std::span<float> frame) {
  const double position = pulled_ * step_;
  if (position >= pushed_) return false;
  ++pulled_;
  if (taps_ > 1) Weigh(position - (pushed_ - 1));
  for (size_t channel = 0; channel < channel_count_; ++channel) {
    const float* ring = &rings_[channel * 2 * taps_ + oldest_];
    frame[channel] = taps_ > 1 ? Dot(weights_, {ring, taps_}) : *ring;
  }
  return true;
}

void Resampler::Reset() {
  std::fill(rings_.begin(), rings_.end(), 0);
  pushed_ = pulled_ = 0;
}

void Resampler::Weigh(double fraction) {
  const auto& table = SincTable();
  const float middle = 0.5 * taps_ - 1 + fraction;
  const float steps_per_tap = kSincStepsPerZero / stretch_;
  float sum = 0;
  for (int tap = 0; tap < static_cast<int>(taps_); ++tap) {
    const float at = std::min<float>(std::abs(tap - middle) * steps_per_tap, table.size() - 2);
    const int below = static_cast<int>(at);
    sum += weights_[tap] = table[below] + (at - below) * (table[below + 1] - table[below]);
  }
  const float scale = 1 / sum;
  for (float& weight : weights_) weight *= scale;
}

}  // namespace oxiward::oximetry
