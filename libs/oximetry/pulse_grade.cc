#include "libs/oximetry/pulse_grade.h"

#include <algorithm>

namespace oxiward::oximetry {
namespace {

// Both colours see the same blood; each has its own noise.
constexpr float kLeastCorrelation = 0.5F;
// A pause of two beats, and at least this long, is no longer a rhythm.
constexpr float kLongestPauseS = 3;

constexpr float kFairDensity = 0.4F;
constexpr float kFairSkew = 0.0F;

constexpr float kConvincingDensity = 0.7F;
constexpr float kConvincingLikeness = 0.88F;
constexpr float kConvincingSkew = 0.35F;

}  // namespace

Grade GradePulse(const Pulse& pulse, float correlation) {
  if (pulse.accepted < 3 || correlation < kLeastCorrelation ||
      pulse.quiet_s > std::max(kLongestPauseS, 2 * 60 / pulse.rate_bpm)) {
    return Grade::kNone;
  }
  if (pulse.density >= kConvincingDensity && pulse.likeness >= kConvincingLikeness &&
      pulse.skew >= kConvincingSkew) {
    return Grade::kConvincing;
  }
  return pulse.density >= kFairDensity && pulse.skew >= kFairSkew ? Grade::kFair : Grade::kNone;
}

float PulseQuality(const Pulse& pulse, float correlation) {
  const auto share = [](float value) { return std::clamp(value, 0.0F, 1.0F); };
  return pulse.density * share(pulse.likeness) * share(correlation) *
         share(pulse.skew / kConvincingSkew);
}

}  // namespace oxiward::oximetry
