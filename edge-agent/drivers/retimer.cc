#include "edge-agent/drivers/retimer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace oxiward::edge {
namespace {

// Samples further than this from the clock are not merely drifting.
constexpr double kMaxLagS = 1;
// A burst this long has waited in a buffer, and buffers keep their oldest samples.
constexpr double kBufferedS = 0.5;
// A lag is worked off over this time, and never so fast as to move 100 bpm by more than 0.5.
constexpr double kCatchUpS = 20;
constexpr double kMaxCatchUp = 0.005;
// Bounds the work for each input sample when a sensor all but stops.
constexpr double kMaxStep = 16;

}  // namespace

Gap Retimer::Push(const Burst& burst, double now_s, oximetry::Samples& samples) {
  samples.channels.clear();
  if (burst.size() > 0) Place(burst, now_s, samples);
  const Gap before = samples.size() > 0 ? std::exchange(gap_, Gap::kNone) : Gap::kNone;
  if (burst.gap_after != Gap::kNone) {
    meter_.Interrupt();
    Interrupt(burst.gap_after);
  } else if (position_ && lag_s_ > kMaxLagS) {
    Interrupt(Gap::kLate);
  }
  return before;
}

void Retimer::Place(const Burst& burst, double now_s, oximetry::Samples& samples) {
  const bool is_fresh = burst.gap_after == Gap::kNone;
  if (is_fresh) meter_.Add(burst.size(), now_s);
  const double step = std::min(rate_hz_ / meter_.rate_hz(), kMaxStep) *
                      (1 + std::clamp(lag_s_ / kCatchUpS, -kMaxCatchUp, kMaxCatchUp));
  const double length = step * static_cast<double>(burst.size());
  const double now = now_s * rate_hz_;

  if (position_) {
    const double lag_s = (now - *position_ - length) / rate_hz_;
    if (lag_s < -kMaxLagS) Interrupt(Gap::kEarly);
    if (lag_s > kMaxLagS && is_fresh && length < kBufferedS * rate_hz_) Interrupt(Gap::kLate);
  }
  if (!position_) {
    // Old samples with a gap on either side cannot be placed in time.
    if (!is_fresh) return;
    position_ = now - length;
    last_.clear();
  }
  Resample(burst, step, samples);
  lag_s_ = (now - *position_) / rate_hz_;
}

// Linear interpolation treats every channel alike, so the ratios between them are kept.
void Retimer::Resample(const Burst& burst, double step, oximetry::Samples& samples) {
  const double start = *position_;
  const double end = start + step * static_cast<double>(burst.size());
  samples.first_index = std::max(next_index_, static_cast<int64_t>(std::floor(start)) + 1);
  samples.channels.resize(burst.channels.size());
  last_.resize(burst.channels.size());
  for (size_t c = 0; c < burst.channels.size(); ++c) {
    const oximetry::Samples::Channel& in = burst.channels[c];
    // Counts at two gains cannot be mixed.
    const bool follows = !last_[c].values.empty() && last_[c].gain == in.gain;
    const float before = follows ? last_[c].values.back() : in.values.front();
    samples.channels[c].gain = in.gain;
    for (int64_t index = samples.first_index; static_cast<double>(index) <= end; ++index) {
      const double at = (static_cast<double>(index) - start) / step;
      const size_t after = std::min(static_cast<size_t>(at), burst.size() - 1);
      const auto share = static_cast<float>(std::min(at - static_cast<double>(after), 1.0));
      samples.channels[c].values.push_back(
          std::lerp(after == 0 ? before : in.values[after - 1], in.values[after], share));
    }
    last_[c] = {.values = {in.values.back()}, .gain = in.gain};
  }
  position_ = end;
  if (samples.size() > 0) next_index_ = samples.end_index();
}

void Retimer::Interrupt(Gap why) {
  position_.reset();
  lag_s_ = 0;
  if (gap_ != Gap::kNone || next_index_ == 0) return;
  gap_ = why;
  // However short the interruption was, the index has to show it.
  ++next_index_;
}

}  // namespace oxiward::edge
