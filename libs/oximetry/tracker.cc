#include "libs/oximetry/tracker.h"

#include <algorithm>

#include "libs/oximetry/canceller.h"
#include "libs/oximetry/spectrum.h"

namespace oxiward::oximetry {
namespace {

// The average reaches further back, up to the longest setting, until it has this much weight.
constexpr float kWantedRatioWeight = 300;
// With less than this, R could be several points of SpO2 out.
constexpr float kLeastRatioWeight = 20;
// A clean second has this much. More would let the cleanest seconds outvote the newest.
constexpr float kFullRatioWeight = 3000;
constexpr float kWantedRateWeight = 1;
constexpr float kRateSeconds = 3;

Observation ObserveAt(const Window& window, const Canceller& canceller, float r,
                      float expected_bpm) {
  Observation seen = {.pulse = RecognizePulse(canceller.Cancel(r), expected_bpm),
                      .correlation = canceller.correlation(),
                      .kept_share = canceller.KeptShare(r),
                      .r = {.value = r}};
  seen.grade = GradePulse(seen.pulse, seen.correlation);
  if (seen.grade != Grade::kNone) {
    seen.r = EstimateRatio(
        MeasureSpectrum(window.red.last(kFrameSamples), window.ir.last(kFrameSamples)), r,
        canceller.Leak(r));
  }
  return seen;
}

}  // namespace

Observation Tracker::Observe(const Window& window) const {
  const Canceller canceller(window);
  const Estimate r = Mean(&Second::r, 1, kWantedRatioWeight);
  const float expected_bpm = Mean(&Second::rate_bpm, 4, kWantedRateWeight).value;
  const Observation seen =
      ObserveAt(window, canceller, r.weight > 0 ? r.value : canceller.plain_r(), expected_bpm);
  if (seen.grade == Grade::kConvincing || (r.weight > 0 && seen.grade == Grade::kFair)) return seen;
  const Observation other = ObserveAt(
      window, canceller, canceller.SearchForR().value_or(canceller.plain_r()), expected_bpm);
  return other.grade == Grade::kConvincing ? other : seen;
}

void Tracker::Accept(const Observation& observation) {
  const Pulse& pulse = observation.pulse;
  const float weight = pulse.density * pulse.density;
  seconds_.Push({.r = {observation.r.value, std::min(observation.r.weight, kFullRatioWeight)},
                 .rate_bpm = {pulse.rate_bpm, weight},
                 .size_pct = {pulse.size_pct, weight}});
}

void Tracker::Skip() { seconds_.Push({}); }

std::optional<Vitals> Tracker::Average(int averaging_s) const {
  // A frame is itself an average over about two seconds.
  const Estimate r = Mean(&Second::r, averaging_s - 1, kWantedRatioWeight);
  if (r.weight < kLeastRatioWeight) return std::nullopt;
  return Vitals{.r = r.value,
                .rate_bpm = Mean(&Second::rate_bpm, kRateSeconds, kWantedRateWeight).value,
                .size_pct = Mean(&Second::size_pct, 1, kWantedRateWeight).value};
}

Estimate Tracker::Mean(Estimate Second::*field, size_t seconds, float wanted_weight) const {
  const auto all = seconds_.Newest();
  float sum = 0;
  float weight = 0;
  for (size_t age = 0; age < all.size() && (age < seconds || weight < wanted_weight); ++age) {
    const Estimate& estimate = all[all.size() - 1 - age].*field;
    const float taken =
        age < seconds ? estimate.weight : std::min(estimate.weight, wanted_weight - weight);
    sum += taken * estimate.value;
    weight += taken;
  }
  return {weight > 0 ? sum / weight : 0, weight};
}

}  // namespace oxiward::oximetry
