#include "libs/oximetry/rhythm.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "libs/oximetry/dsp.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {
namespace {

constexpr auto kShortestLag = static_cast<size_t>(PerMinute(kMaxPulseRateBpm));
constexpr auto kLongestLag = static_cast<size_t>(PerMinute(kMinPulseRateBpm));
// What repeats after one period also repeats after two, so a longer one must be clearly better.
constexpr float kLongerMustBeat = 1.4F;
// A heart's rate seldom moves further than this in a few seconds.
constexpr float kNearExpected = 0.12F;
constexpr float kExpectedBonus = 0.25F;

}  // namespace

Rhythm FindRhythm(std::span<const float> wave, float expected_period) {
  const size_t longest = std::min(kLongestLag, wave.size() / 2);
  const float power = Dot(wave, wave) / wave.size() + kTiny;
  std::array<float, kLongestLag + 2> likeness;
  for (size_t lag = kShortestLag - 1; lag <= longest + 1; ++lag) {
    likeness[lag] = Dot(wave.subspan(lag), wave) / ((wave.size() - lag) * power);
  }
  Rhythm best;
  float best_score = 0;
  for (size_t lag = kShortestLag; lag <= longest; ++lag) {
    const float before = likeness[lag - 1];
    const float after = likeness[lag + 1];
    if (likeness[lag] <= std::max(before, 0.0F) || likeness[lag] < after) continue;
    const float offset = PeakOffset(before, likeness[lag], after);
    const Rhythm rhythm = {lag + offset, likeness[lag] + 0.25F * offset * (after - before)};
    const bool expected =
        std::abs(rhythm.period - expected_period) < kNearExpected * expected_period;
    const float score = rhythm.periodicity + (expected ? kExpectedBonus : 0);
    if (score > kLongerMustBeat * best_score) {
      best = rhythm;
      best_score = score;
    }
  }
  return best;
}

}  // namespace oxiward::oximetry
