#include "libs/oximetry/front_end.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "libs/oximetry/dsp.h"
#include "libs/oximetry/pipeline.h"

namespace oxiward::oximetry {
namespace {

// Bounds that keep the slope of a dark or wild channel finite.
constexpr float kLeastLightShare = 1e-7F;
constexpr float kMostLightShare = 1e7F;
// The pleth wave forgets its baseline in about half a second, as a monitor's does.
constexpr float kPlethKeep = 0.97F;
// Under this the wave of a flat signal would decay into the slow subnormal numbers.
constexpr float kLeastPlethPct = 1e-9F;
constexpr double kHalvingCutoffHz = 10;
constexpr double kHalvingBeta = 4;
// A mean over half a second takes out breathing, whose colour is that of venous blood.
constexpr size_t kModulationRadius = 8;

const auto& HalvingTaps() {
  static const auto taps = [] {
    constexpr double kMiddle = (FrontEnd::kHalvingTaps - 1) / 2.0;
    std::array<float, FrontEnd::kHalvingTaps> values;
    for (size_t i = 0; i < values.size(); ++i) {
      values[i] =
          KaiserLowPass(i - kMiddle, kHalvingCutoffHz / kWorkingRateHz, kMiddle + 1, kHalvingBeta);
    }
    // A sample at half the rate holds the slope of two.
    const float scale = 2 / std::accumulate(values.begin(), values.end(), 0.0F);
    for (float& value : values) value *= scale;
    return values;
  }();
  return taps;
}

// Light as a share of full scale at nominal gain.
float LightOf(const Samples::Channel& channel, size_t index, float full_scale) {
  const float light = channel.values[index] / (channel.gain * full_scale);
  return light > kLeastLightShare ? std::min(light, kMostLightShare) : kLeastLightShare;
}

}  // namespace

FrontEnd::FrontEnd(const Sensor& sensor, double rate_hz)
    : red_(sensor.red),
      ir_(sensor.ir),
      full_scale_(sensor.full_scale),
      rate_hz_(rate_hz),
      channels_(sensor.channel_count, Channel(full_scale_, rate_hz)),
      resampler_(sensor.channel_count, rate_hz, kWorkingRateHz) {}

void FrontEnd::Push(const Samples& samples, size_t from, size_t to, std::vector<float>& pleth) {
  ir_gain_ = samples.channels[ir_].gain;
  for (size_t i = from; i < to; ++i) {
    const Samples::Channel* source = samples.channels.data();
    for (Channel& channel : channels_) {
      channel.light = LightOf(*source, i, full_scale_);
      channel.watch.Push(source->values[i], channel.light);
      ++source;
    }
    Advance(pleth);
  }
}

void FrontEnd::Bridge(const Samples& next, size_t steps_left, std::vector<float>& pleth) {
  for (size_t c = 0; c < channels_.size(); ++c) {
    float& light = channels_[c].light;
    light += (LightOf(next.channels[c], 0, full_scale_) - light) / steps_left;
  }
  Advance(pleth);
}

void FrontEnd::Advance(std::vector<float>& pleth) {
  std::array<float, kMaxChannels> slopes;
  const float per_working_sample = rate_hz_ / kWorkingRateHz;
  float* slope = slopes.data();
  for (Channel& channel : channels_)
    *slope++ = channel.meter.Push(channel.light) * per_working_sample;
  resampler_.Push(slopes);
  while (resampler_.Pull(slopes)) TakeWorkingSample(slopes, pleth);
}

void FrontEnd::TakeWorkingSample(std::span<const float> slopes, std::vector<float>& pleth) {
  const bool halve = ++working_samples_ % 2 == 0 && working_samples_ >= kHalvingTaps;
  const float* slope = slopes.data();
  for (Channel& channel : channels_) {
    channel.working.Push(*slope++);
    if (halve) channel.slopes.Push(Dot(HalvingTaps(), channel.working.Newest()));
  }
  strength_.Push(slopes[ir_]);
  absorbance_pct_ += slopes[ir_];
  highest_pct_ = std::max(highest_pct_, absorbance_pct_);
  lowest_pct_ = std::min(lowest_pct_, absorbance_pct_);
  pleth_pct_ = kPlethKeep * pleth_pct_ + slopes[ir_];
  if (std::abs(pleth_pct_) < kLeastPlethPct) pleth_pct_ = 0;
  pleth.push_back(pleth_pct_);
}

Light FrontEnd::EndSecond() {
  Light light = {.swing_pct = highest_pct_ - lowest_pct_, .ir_gain = ir_gain_};
  for (size_t c = 0; c < channels_.size(); ++c) {
    const ChannelState state = channels_[c].watch.EndSecond();
    if (c == red_) light.red = state;
    if (c == ir_) light.ir = state;
  }
  absorbance_pct_ = highest_pct_ = lowest_pct_ = 0;
  return light;
}

size_t FrontEnd::TakeBlocks() {
  const size_t blocks = working_samples_ / kBlockStepSamples;
  return blocks - std::exchange(blocks_taken_, blocks);
}

void FrontEnd::ClearWindow() {
  for (Channel& channel : channels_) channel.slopes.Keep(0);
}

void FrontEnd::Reset() {
  std::fill(channels_.begin(), channels_.end(), Channel(full_scale_, rate_hz_));
  resampler_.Reset();
  strength_ = {};
  working_samples_ = blocks_taken_ = 0;
  pleth_pct_ = absorbance_pct_ = highest_pct_ = lowest_pct_ = 0;
}

std::array<float, kMaxChannels> FrontEnd::ModulationPct() const {
  std::array<float, kMaxChannels> modulation = {};
  for (size_t c = 0; c < channels_.size(); ++c) {
    const auto slopes = channels_[c].slopes.Newest(kFrameSamples);
    Wave absorbance(slopes.size());
    std::partial_sum(slopes.begin(), slopes.end(), absorbance.begin());
    const Wave pulsing = Detrend(absorbance, kModulationRadius);
    // The mean is off-centre at the ends, where drift would pass for modulation.
    const std::span<const float> middle(pulsing.begin() + kModulationRadius,
                                        pulsing.end() - kModulationRadius);
    modulation[c] = std::sqrt(8 * Dot(middle, middle) / middle.size());
  }
  return modulation;
}

}  // namespace oxiward::oximetry
