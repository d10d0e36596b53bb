#include "libs/oximetry/beat_shape.h"

#include <algorithm>
#include <cmath>

#include "libs/oximetry/dsp.h"

namespace oxiward::oximetry {

BeatShape::BeatShape(std::span<const float> wave, const Beats& beats, float period)
    : span_(std::clamp<size_t>(period, 8, kMostSpan)), lead_(span_ / 3) {
  // Beats at the ends are compared over the part that is there.
  std::array<float, kWindowSamples + kMostSpan + 1> padded = {};
  std::copy(wave.begin(), wave.end(), padded.begin() + lead_);
  Shape mask = {};
  std::fill_n(mask.begin(), span_, 1);

  std::array<Shape, kMostBeats> shapes;
  for (size_t b = 0; b < beats.size(); ++b) {
    const int first = static_cast<int>(beats[b].time);
    const float part = beats[b].time - first;
    const float* from = &padded[first];
    Shape& shape = shapes[b];
    for (size_t i = 0; i < kMostSpan; ++i)
      shape[i] = mask[i] * (from[i] + part * (from[i + 1] - from[i]));
    const float scale = 1 / std::sqrt(Dot(shape, shape) + kTiny);
    for (size_t i = 0; i < kMostSpan; ++i) sum_[i] += shape[i] *= scale;
  }
  const float sum_power = Dot(sum_, sum_);
  for (size_t b = 0; b < beats.size(); ++b) {
    const float shared = Dot(shapes[b], sum_);
    const float others_power = std::max(sum_power - 2 * shared + 1, 1e-3F);
    likenesses_.push_back(std::clamp((shared - 1) / std::sqrt(others_power), -1.0F, 1.0F));
  }
}

void BeatShape::Stamp(const Beat& beat, Wave& wave) const {
  const auto first = static_cast<size_t>(beat.time);
  const float part = beat.time - first;
  float before = 0;
  for (size_t i = 0; i < span_; before = sum_[i++]) {
    if (first + i < lead_ || first + i - lead_ >= wave.size()) continue;
    wave[first + i - lead_] += sum_[i] + part * (before - sum_[i]);
  }
}

}  // namespace oxiward::oximetry
