#include "libs/oximetry/pulse_rate.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "libs/oximetry/beats.h"
#include "libs/oximetry/dsp.h"
#include "libs/oximetry/options.h"

namespace oxiward::oximetry {
namespace {

// Breathing varies a sinus rhythm's intervals by less than this factor.
constexpr float kRegularFactor = 1.15F;
// A rhythm is regular if this share of its intervals are.
constexpr float kRegularShare = 0.75F;
// Even in an irregular rhythm, an interval this far from the usual spans a missed beat.
constexpr float kIrregularFactor = 1.8F;

// An interval that is further out than this says nothing more about the rhythm.
constexpr float kMostScatter = 0.5F;
// No window pins the rate down better than this, as the rate itself moves.
constexpr float kLeastRateDoubt = 0.03F;

// The shown rate has the weight of this many seconds of a perfectly regular rhythm.
constexpr float kRegularSeconds = 7;
// A second this far from the median is left out, so a sudden change shows as a step, and never as
// a rate between the two that the heart did not have.
constexpr float kStrayRate = 0.12F;

struct Tally {
  float sum = 0;
  int count = 0;
};

Tally Within(std::span<const float> intervals, float usual, float factor) {
  Tally tally;
  for (const float interval : intervals) {
    if (interval > usual * factor || interval * factor < usual) continue;
    tally.sum += interval;
    ++tally.count;
  }
  return tally;
}

}  // namespace

Estimate MeasureRate(std::span<const float> intervals) {
  const float usual = Median(intervals);
  Tally tally = Within(intervals, usual, kRegularFactor);
  if (tally.count < kRegularShare * intervals.size()) {
    tally = Within(intervals, usual, kIrregularFactor);
  }
  const float period = tally.sum / tally.count;
  float scatter = 0;
  for (const float interval : intervals) {
    const float off = std::min(std::abs(interval / period - 1), kMostScatter);
    scatter += off * off / intervals.size();
  }
  return {PerMinute(period), 1 / (scatter / intervals.size() + kLeastRateDoubt * kLeastRateDoubt)};
}

float AverageRate(std::span<const Estimate> seconds) {
  ShortList<Estimate, kMaxAveragingS> rates;
  float total = 0;
  for (auto rate = seconds.rbegin(); rate != seconds.rend(); ++rate) {
    if (total * kLeastRateDoubt * kLeastRateDoubt >= kRegularSeconds) break;
    if (rate->weight > 0) rates.push_back(*rate);
    total += rate->weight;
  }
  if (rates.empty()) return 0;
  std::sort(rates.begin(), rates.end(), [](const Estimate& a, const Estimate& b) {
    return std::tie(a.value, a.weight) < std::tie(b.value, b.weight);
  });
  const Estimate* median = rates.begin();
  for (float below = median->weight; below < total / 2; below += median->weight) ++median;
  Estimate sum;
  for (const Estimate& rate : rates) {
    if (std::abs(rate.value - median->value) > kStrayRate * median->value) continue;
    sum.value += rate.weight * rate.value;
    sum.weight += rate.weight;
  }
  return sum.value / sum.weight;
}

}  // namespace oxiward::oximetry
