#include "libs/oximetry/pulse_grade.h"

#include <algorithm>
#include <cmath>

namespace oxiward::oximetry {
namespace {

// A pause of two beats, and at least this long, is no longer a rhythm.
constexpr float kLongestPauseS = 3;

// Tape that creeps darkens in jerks, at random, and the light never comes back.
constexpr float kStairsUnrecovered = 0.6F;
constexpr float kStairsPeriodicity = 0.75F;
// Fewer jerks than this can fall evenly by chance.
constexpr int kStairsBeats = 7;

// Following a pulse takes little: beats for some of the time, leaning the right way at all.
constexpr float kFairDensity = 0.4F;
constexpr float kFairSkew = 0.05F;
// Believing in one takes beats for most of the time, more alike than the peaks of noise are, and
// more signal than noise in both colours.
constexpr float kConvincingCorrelation = 0.5F;
constexpr float kConvincingDensity = 0.65F;
constexpr float kConvincingLikeness = 0.86F;

// Lamps, pendulums and noise look the same backwards in time, so their skew is only chance, and
// chance has the more room the less alike the beats are.
constexpr float kLeastSkew = 0.14F;
constexpr float kSkewByChance = 0.75F;
// A hand that shakes a sensor can make a few lopsided strokes running, but it moves both colours
// alike and does not keep time. More is asked of a wave that is both grey and uneven.
constexpr float kSkewByShaking = 0.9F;
constexpr float kGreyFactor = 1.3F;
constexpr float kEven = 0.04F;
constexpr float kUneven = 0.09F;
constexpr float kClearOverChance = 1.5F;

float SkewOverChance(const Pulse& pulse, float r) {
  const bool grey = r > 1 / kGreyFactor && r < kGreyFactor;
  const float shaky =
      grey ? std::clamp((pulse.unevenness - kEven) / (kUneven - kEven), 0.0F, 1.0F) : 0;
  const float by_chance = kSkewByChance + kSkewByShaking * shaky;
  return pulse.skew / (kLeastSkew + by_chance * std::sqrt(1 - pulse.likeness));
}

}  // namespace

Grade GradePulse(const Pulse& pulse, float correlation, float r) {
  if (pulse.accepted < 3 || correlation < kFairCorrelation ||
      pulse.quiet_s > std::max(kLongestPauseS, 2 * 60 / pulse.rate_bpm)) {
    return Grade::kNone;
  }
  const bool stairs = pulse.unrecovered > kStairsUnrecovered &&
                      (pulse.periodicity < kStairsPeriodicity || pulse.accepted < kStairsBeats);
  const float skew = SkewOverChance(pulse, r);
  if (!stairs && correlation >= kConvincingCorrelation && pulse.density >= kConvincingDensity &&
      pulse.likeness >= kConvincingLikeness && skew >= 1) {
    return skew >= kClearOverChance ? Grade::kClear : Grade::kConvincing;
  }
  return pulse.density >= kFairDensity && pulse.skew >= kFairSkew ? Grade::kFair : Grade::kNone;
}

float PulseQuality(const Pulse& pulse, float correlation, float r) {
  const auto share = [](float value) { return std::clamp(value, 0.0F, 1.0F); };
  return pulse.density * share(pulse.likeness) * share(correlation) *
         share(SkewOverChance(pulse, r));
}

}  // namespace oxiward::oximetry
