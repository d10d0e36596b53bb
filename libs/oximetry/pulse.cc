#include "libs/oximetry/pulse.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "libs/oximetry/beats.h"
#include "libs/oximetry/dsp.h"
#include "libs/oximetry/rhythm.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {
namespace {

using PerBeat = ShortList<float, kMostBeats>;

// A mean over a second follows breathing and drift, and little of a pulse's slope.
constexpr size_t kBaselineRadius = 15;
// A jolt is scaled down to this many times the usual second's height, to count as one beat would.
constexpr float kJoltOverUsual = 1.5F;
constexpr size_t kJoltStep = 16;
// Under this rate four harmonics lie below 7 Hz, and what is above them is noise.
constexpr float kSmoothUnderBpm = 110;

// The model of one beat.
constexpr float kLeastBeatLikeness = 0.7F;
constexpr float kMostSizeFactor = 3;
// The heart ejects for about a third of a second, however slowly it beats. A breath takes longer.
constexpr float kLongestRiseS = 0.42F;
// Intervals further than this from the usual one span a missed beat, or end at a false one.
constexpr float kIntervalFactor = 1.6F;

void TameJolts(Wave& wave) {
  constexpr size_t kMostSteps = kWindowSamples / kJoltStep;
  const size_t steps = (wave.size() + kJoltStep - 1) / kJoltStep;
  std::array<float, kMostSteps + 3> heights = {};
  for (size_t i = 0; i < wave.size(); ++i) {
    heights[i / kJoltStep] = std::max(heights[i / kJoltStep], std::abs(wave[i]));
  }
  ShortList<float, kMostSteps> stretches;
  for (size_t step = 0; step + 4 <= steps; ++step) {
    stretches.push_back(*std::max_element(&heights[step], &heights[step + 4]));
  }
  const float limit = kJoltOverUsual * Quantile(stretches, 0.4F);
  for (size_t step = 0; step < steps; ++step) {
    if (heights[step] <= limit) continue;
    const size_t end = std::min(wave.size(), (step + 1) * kJoltStep);
    for (size_t i = step * kJoltStep; i < end; ++i) wave[i] *= limit / heights[step];
  }
}

// Each beat's correlation with the sum of the others, each at unit size.
PerBeat Likenesses(const Wave& wave, const Beats& beats, float period) {
  constexpr size_t kMostSpan = 32;
  const size_t span = std::clamp<size_t>(period, 8, kMostSpan);
  const size_t lead = span / 3;
  // Beats at the ends are compared over the part that is there.
  std::array<float, kWindowSamples + kMostSpan + 1> padded = {};
  std::copy(wave.begin(), wave.end(), padded.begin() + lead + 1);
  const auto shape_of = [&](const Beat& beat) {
    std::array<float, kMostSpan> shape = {};
    const auto first = static_cast<size_t>(beat.time + 1);
    const float part = beat.time + 1 - first;
    for (size_t i = 0; i < span; ++i) {
      shape[i] = padded[first + i] + part * (padded[first + i + 1] - padded[first + i]);
    }
    const float scale = 1 / std::sqrt(Dot(shape, shape) + kTiny);
    for (float& value : shape) value *= scale;
    return shape;
  };
  std::array<float, kMostSpan> sum = {};
  for (const Beat& beat : beats) {
    const auto shape = shape_of(beat);
    for (size_t i = 0; i < kMostSpan; ++i) sum[i] += shape[i];
  }
  const float sum_power = Dot(sum, sum);
  PerBeat likenesses;
  for (const Beat& beat : beats) {
    const float shared = Dot(shape_of(beat), sum);
    likenesses.push_back((shared - 1) / std::sqrt(std::max(sum_power - 2 * shared + 1, 1e-3F)));
  }
  return likenesses;
}

struct Upstroke {
  float seconds = 0;
  float size_pct = 0;
};

Upstroke MeasureUpstroke(const Wave& wave, std::span<const float> slope, const Beat& beat) {
  const float foot = 0.1F * beat.steepness;
  size_t first = beat.index;
  size_t last = beat.index;
  while (first > 0 && wave[first - 1] > foot) --first;
  while (last + 1 < wave.size() && wave[last + 1] > foot) ++last;
  Upstroke upstroke = {.seconds = (last - first + 1) / kWindowRateHz};
  for (size_t i = first; i <= last; ++i) upstroke.size_pct += std::max(slope[i], 0.0F);
  return upstroke;
}

float MedianOf(PerBeat values) { return Quantile(values, 0.5F); }

float MeanInterval(const PerBeat& intervals, float usual) {
  float sum = 0;
  int count = 0;
  for (const float interval : intervals) {
    if (interval > usual * kIntervalFactor || interval < usual / kIntervalFactor) continue;
    sum += interval;
    ++count;
  }
  return sum / count;
}

}  // namespace

Pulse RecognizePulse(std::span<const float> slope, float expected_bpm) {
  Wave wave = Smooth(Detrend(slope, kBaselineRadius));
  TameJolts(wave);
  const Wave smoother = Smooth(wave);
  const Rhythm rhythm = FindRhythm(smoother, expected_bpm > 0 ? PerMinute(expected_bpm) : 0);
  if (rhythm.period > PerMinute(kSmoothUnderBpm)) wave = smoother;
  const Beats beats = FindBeats(wave, rhythm);
  Pulse pulse = {.quiet_s = wave.size() / kWindowRateHz,
                 .periodicity = rhythm.periodicity,
                 .skew = Skew(wave)};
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
  const float usual_interval = MedianOf(intervals);
  const PerBeat likenesses = Likenesses(wave, beats, usual_interval);
  pulse.rate_bpm = PerMinute(MeanInterval(intervals, usual_interval));
  pulse.likeness = MedianOf(likenesses);
  pulse.rise_s = MedianOf(rises);
  pulse.size_pct = MedianOf(sizes);
  if (pulse.rate_bpm < kMinPulseRateBpm || pulse.rate_bpm > kMaxPulseRateBpm) return pulse;

  float taken = 0;
  for (size_t i = 0; i < beats.size(); ++i) {
    if (likenesses[i] < kLeastBeatLikeness || rises[i] > kLongestRiseS ||
        sizes[i] > pulse.size_pct * kMostSizeFactor ||
        sizes[i] < pulse.size_pct / kMostSizeFactor) {
      continue;
    }
    ++pulse.accepted;
    taken += std::min(i < intervals.size() ? intervals[i] : usual_interval,
                      kIntervalFactor * usual_interval);
    pulse.quiet_s = (wave.size() - beats[i].time) / kWindowRateHz;
  }
  pulse.density = std::min(1.0F, taken / wave.size());
  return pulse;
}

}  // namespace oxiward::oximetry
