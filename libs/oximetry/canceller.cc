#include "libs/oximetry/canceller.h"

#include <cmath>

#include "libs/oximetry/dsp.h"

namespace oxiward::oximetry {
namespace {

// A mean over a second: the drift and the breathing under the pulse.
constexpr size_t kBreathingRadius = 15;
// A ratio is known only this well. A smaller difference may be the pulse itself, and is left in.
constexpr float kRatioDoubt = 0.06F;

// The ratios that are searched: 100 % down to about 50 %.
constexpr float kFirstSearchedR = 0.35F;
constexpr float kSearchedRStep = 0.04F;
constexpr int kSearchedRs = 44;
// Under this share, what is left is the mismatch of the two channels and not a pulse.
constexpr float kLeastKeptShare = 0.02F;

}  // namespace

Canceller::Canceller(const Window& window)
    : window_(window),
      red_(Smooth(Detrend(window.red, kBreathingRadius))),
      ir_(Smooth(Detrend(window.ir, kBreathingRadius))),
      red_power_(Dot(red_, red_) + kTiny),
      ir_power_(Dot(ir_, ir_) + kTiny),
      cross_power_(Dot(red_, ir_)) {}

float Canceller::correlation() const {
  // The slope of noise is mostly above the pulse's strong harmonics.
  return Correlation(Smooth(Smooth(red_)), Smooth(Smooth(ir_)));
}

float Canceller::plain_r() const { return cross_power_ / ir_power_; }

float Canceller::Leak(float r) const {
  const float offset = plain_r() - r;
  const float unexplained = std::abs(red_power_ / ir_power_ - plain_r() * plain_r());
  const float motion = offset * offset + unexplained;
  const float doubt = kRatioDoubt * kRatioDoubt;
  return offset * motion / (motion * motion + doubt * doubt);
}

float Canceller::KeptShare(float r) const {
  const float of_red = -Leak(r);
  const float of_ir = 1 - of_red * r;
  return of_ir * of_ir + 2 * of_ir * of_red * plain_r() + of_red * of_red * red_power_ / ir_power_;
}

Wave Canceller::Cancel(float r) const {
  const float leak = Leak(r);
  Wave pulse(window_.ir.size());
  for (size_t i = 0; i < pulse.size(); ++i) {
    pulse[i] = window_.ir[i] - leak * (window_.red[i] - r * window_.ir[i]);
  }
  return pulse;
}

std::optional<float> Canceller::SearchForR() const {
  // The third moment of any mixture follows from these four.
  double iii = 0;
  double iir = 0;
  double irr = 0;
  double rrr = 0;
  for (size_t i = 0; i < ir_.size(); ++i) {
    const double ir = ir_[i];
    const double red = red_[i];
    iii += ir * ir * ir;
    iir += ir * ir * red;
    irr += ir * red * red;
    rrr += red * red * red;
  }
  std::optional<float> best;
  double best_skew = 0;
  for (int step = 0; step < kSearchedRs; ++step) {
    const float r = kFirstSearchedR + step * kSearchedRStep;
    const double kept = KeptShare(r);
    if (kept < kLeastKeptShare || kept > kStillShare) continue;
    const double b = -Leak(r);
    const double a = 1 - b * r;
    const double cubes = a * a * (a * iii + 3 * b * iir) + b * b * (3 * a * irr + b * rrr);
    const double skew = cubes / (kept * std::sqrt(kept));
    if (skew > best_skew) {
      best_skew = skew;
      best = r;
    }
  }
  return best;
}

}  // namespace oxiward::oximetry
