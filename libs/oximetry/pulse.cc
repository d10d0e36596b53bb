#include "libs/oximetry/pulse.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "libs/oximetry/beat_shape.h"
#include "libs/oximetry/beats.h"
#include "libs/oximetry/dsp.h"
#include "libs/oximetry/pulse_rate.h"
#include "libs/oximetry/rhythm.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {
namespace {

// A mean over a second follows breathing and drift, and little of a pulse's slope.
constexpr size_t kBaselineRadius = 15;

// Smoothing keeps about four harmonics, above which there is mostly noise.
constexpr float kSmoothUnderBpm = 110;
constexpr float kSmoothMoreUnderBpm = 75;

// The model of one beat.
constexpr float kLeastBeatLikeness = 0.7F;
constexpr float kMostSizeFactor = 3;
// The heart ejects for about a third of a second, however slowly it beats. A breath takes longer.
constexpr float kLongestRiseS = 0.42F;
// The rest of a longer interval is a pause, or hides a beat that was not found.
constexpr float kMostPeriodsTaken = 1.6F;

// An upstroke lasts while its slope is over this share of its steepest.
constexpr float kFootSteepness = 0.1F;

struct Upstroke {
  float seconds = 0;
  float size_pct = 0;
};

Upstroke MeasureUpstroke(const Wave& wave, std::span<const float> slope, const Beat& beat) {
  const float foot = kFootSteepness * beat.steepness;
  size_t first = beat.index;
  size_t last = beat.index;
  while (first > 0 && wave[first - 1] > foot) --first;
  while (last + 1 < wave.size() && wave[last + 1] > foot) ++last;
  Upstroke upstroke = {.seconds = (last - first + 1) / kWindowRateHz};
  for (size_t i = first; i <= last; ++i) upstroke.size_pct += std::max(slope[i], 0.0F);
  return upstroke;
}

float Unevenness(PerBeat intervals, float period) {
  for (float& interval : intervals) interval = std::abs(interval / period - 1);
  return Quantile(intervals, 0.5F);
}

// The usual skew within one cycle. Unlike the whole window's, one jolt cannot make it.
float CycleSkew(std::span<const float> wave, const Beats& beats) {
  PerBeat skews;
  for (size_t i = 1; i < beats.size(); ++i) {
    skews.push_back(Skew(wave.subspan(beats[i - 1].index, beats[i].index - beats[i - 1].index)));
  }
  // The lower median, so that half the cycles are not enough.
  return Quantile(skews, 0.49F);
}

}  // namespace

Pulse RecognizePulse(std::span<const float> slope, float expected_bpm, bool moving) {
  const Wave sharp = Detrend(slope, kBaselineRadius);
  Wave wave = Smooth(sharp);
  const Wave smoother = Smooth(wave);
  const Rhythm rhythm = FindRhythm(smoother, expected_bpm > 0 ? PerMinute(expected_bpm) : 0);
  if (rhythm.period > PerMinute(kSmoothUnderBpm)) wave = smoother;
  if (rhythm.period > PerMinute(kSmoothMoreUnderBpm)) wave = Smooth(Smooth(wave));
  const Beats beats = FindBeats(wave, rhythm, moving);
  Pulse pulse = {.quiet_s = wave.size() / kWindowRateHz, .periodicity = rhythm.periodicity};
  if (beats.size() < 3) return pulse;

  PerBeat intervals;
  PerBeat rises;
  PerBeat sizes;
  for (size_t i = 0; i < beats.size(); ++i) {
    if (i > 0) intervals.push_back(beats[i].time - beats[i - 1].time);
    const Upstroke upstroke = MeasureUpstroke(wave, slope, beats[i]);
    rises.push_back(upstroke.seconds);
    sizes.push_back(upstroke.size_pct);
  }
  const Estimate rate = MeasureRate(intervals);
  const float period = PerMinute(rate.value);
  const BeatShape shape(wave, beats, period);
  const PerBeat& likenesses = shape.likenesses();
  pulse.rate_bpm = rate.value;
  pulse.unevenness = Unevenness(intervals, period);
  // Smoothing takes the skew out of a rounded pulse, and noise takes it out of a faint one.
  pulse.skew = std::max(CycleSkew(sharp, beats), CycleSkew(wave, beats));
  pulse.likeness = Median(likenesses);
  pulse.size_pct = Median(sizes);
  pulse.unrecovered = std::accumulate(slope.begin(), slope.end(), 0.0F) /
                      (std::accumulate(sizes.begin(), sizes.end(), 0.0F) + kTiny);
  pulse.model = Wave(wave.size());
  if (pulse.rate_bpm < kMinPulseRateBpm || pulse.rate_bpm > kMaxPulseRateBpm) return pulse;

  float taken = 0;
  for (size_t i = 0; i < beats.size(); ++i) {
    if (likenesses[i] < kLeastBeatLikeness || rises[i] > kLongestRiseS ||
        sizes[i] > pulse.size_pct * kMostSizeFactor ||
        sizes[i] < pulse.size_pct / kMostSizeFactor) {
      continue;
    }
    ++pulse.accepted;
    shape.Stamp(beats[i], pulse.model);
    taken += std::min(i < intervals.size() ? intervals[i] : period, kMostPeriodsTaken * period);
    pulse.quiet_s = (wave.size() - beats[i].time) / kWindowRateHz;
  }
  pulse.density = std::min(1.0F, taken / wave.size());
  pulse.rate_weight = rate.weight * pulse.density;
  return pulse;
}

}  // namespace oxiward::oximetry
