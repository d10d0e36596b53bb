#include "libs/simulator/waves.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace oxiward::simulator {
namespace {

// Of the rate and the size of beats, at rest.
constexpr double kBeatJitter = 0.015;
constexpr double kBreathSwaysRate = 0.025;
constexpr double kBreathSwaysSize = 0.06;

// Rises to 1 at `peak` and falls away more slowly; `sharpness` narrows it.
double Surge(double x, double peak, double sharpness) {
  return x <= 0 ? 0 : std::pow(x / peak * std::exp(1 - x / peak), sharpness);
}

}  // namespace

Heart::Heart(Random& random) : phase_(random.Uniform(0, 1)) {
  // The wave from the heart, and its reflection from the legs, which makes the notch.
  const double peak = random.Uniform(0.16, 0.2);
  const double echo_delay = random.Uniform(0.36, 0.42);
  const double echo_size = random.Uniform(0.2, 0.35);
  const auto volume = [&](double x) {
    return Surge(x, peak, 2) + echo_size * Surge(x - echo_delay, peak, 2);
  };
  for (int i = 0; i <= kPoints; ++i) {
    const double x = static_cast<double>(i) / kPoints;
    shape_[i] = static_cast<float>(volume(x) - x * volume(1));
  }
  const float top = *std::max_element(shape_.begin(), shape_.end());
  for (float& point : shape_) point /= top;
}

double Heart::Step(double dt_s, double rate_bpm, double breath, Random& random) {
  phase_ += dt_s * rate_bpm / 60 * pace_;
  if (phase_ >= 1) {
    phase_ -= std::floor(phase_);
    pace_ = 1 + kBreathSwaysRate * breath + kBeatJitter * random.Normal();
    size_ = 1 - kBreathSwaysSize * breath + kBeatJitter * random.Normal();
  }
  const double at = phase_ * kPoints;
  const int i = static_cast<int>(at);
  return size_ * (shape_[i] + (shape_[i + 1] - shape_[i]) * (at - i));
}

double Shake::Step(double dt_s, Random& random) {
  progress_ += dt_s / length_s_;
  if (progress_ >= 1) {
    progress_ = 0;
    from_ = to_;
    to_ = std::copysign(random.Uniform(0.05, 0.6), -from_);
    length_s_ = random.Uniform(0.12, 0.6);
  }
  return from_ + (to_ - from_) * (1 - std::cos(std::numbers::pi * progress_)) / 2;
}

}  // namespace oxiward::simulator
