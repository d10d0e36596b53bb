#include "libs/oximetry/beats.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "libs/oximetry/dsp.h"

namespace oxiward::oximetry {
namespace {

// Against the window's usual upstroke: a dicrotic wave stays under the first, and the weakest beat
// that still moves blood reaches the second.
constexpr float kSureSteepness = 0.6F;
constexpr float kLeastSteepness = 0.2F;
// As shares of the period. A dicrotic wave comes within the first of its beat, so a weak peak has
// to be further from its neighbours. A premature beat can be as early as the second.
constexpr float kWeakClearance = 0.6F;
constexpr float kSureClearance = 0.45F;
constexpr float kMovingClearance = 0.6F;
// Under these the period is too doubtful to rule out a strong beat.
constexpr float kTrustedPeriodicity = 0.7F;
constexpr float kTrustedMovingPeriodicity = 0.4F;
constexpr float kRefractorySamples = 0.85F * PerMinute(kMaxPulseRateBpm);
// A stretch of two seconds holds an upstroke at nearly any rate.
constexpr size_t kStretchSamples = 64;

float UsualUpstroke(std::span<const float> wave) {
  ShortList<float, 2 * kWindowSamples / kStretchSamples> steepest;
  for (size_t end = wave.size(); end >= kStretchSamples; end -= kStretchSamples / 2) {
    float high = 0;
    for (const float slope : wave.subspan(end - kStretchSamples, kStretchSamples)) {
      high = std::max(high, slope);
    }
    steepest.push_back(high);
  }
  return Quantile(steepest, 0.4F);
}

// The mean time between the beats found so far.
float MeanSpacing(const Beats& beats) {
  if (beats.size() < 2) return PerMinute(kMinPulseRateBpm);
  const auto [first, last] = std::minmax_element(
      beats.begin(), beats.end(), [](const Beat& a, const Beat& b) { return a.index < b.index; });
  return (last->time - first->time) / (beats.size() - 1);
}

void AddIfClear(const Beat& peak, float clearance, Beats& beats) {
  const auto crowds = [&](const Beat& beat) { return std::abs(beat.time - peak.time) < clearance; };
  if (std::none_of(beats.begin(), beats.end(), crowds)) beats.push_back(peak);
}

}  // namespace

Beats FindBeats(std::span<const float> wave, const Rhythm& rhythm, bool moving) {
  const float usual = UsualUpstroke(wave);
  ShortList<Beat, kWindowSamples / 2> peaks;
  for (size_t i = 1; i + 1 < wave.size(); ++i) {
    if (wave[i] > kLeastSteepness * usual && wave[i] > wave[i - 1] && wave[i] >= wave[i + 1]) {
      peaks.push_back({i, i + PeakOffset(wave[i - 1], wave[i], wave[i + 1]), wave[i]});
    }
  }
  std::sort(peaks.begin(), peaks.end(), [](const Beat& a, const Beat& b) {
    return a.steepness != b.steepness ? a.steepness > b.steepness : a.index < b.index;
  });

  const bool trusted =
      rhythm.periodicity >= (moving ? kTrustedMovingPeriodicity : kTrustedPeriodicity);
  const float sure_clearance =
      trusted ? (moving ? kMovingClearance : kSureClearance) * rhythm.period : 0;
  Beats beats;
  const Beat* peak = peaks.begin();
  for (; peak != peaks.end() && peak->steepness >= kSureSteepness * usual; ++peak) {
    AddIfClear(*peak, std::max(kRefractorySamples, sure_clearance), beats);
  }
  const float spacing = MeanSpacing(beats);
  const float period = rhythm.period > 0 ? std::min(rhythm.period, spacing) : spacing;
  const float weak_clearance = std::max(kRefractorySamples, kWeakClearance * period);
  for (; peak != peaks.end(); ++peak) {
    // A weak peak at the start may be the dicrotic wave of a beat before the window.
    if (peak->time >= weak_clearance) AddIfClear(*peak, weak_clearance, beats);
  }
  std::sort(beats.begin(), beats.end(),
            [](const Beat& a, const Beat& b) { return a.index < b.index; });
  return beats;
}

}  // namespace oxiward::oximetry
