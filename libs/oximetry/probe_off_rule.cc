#include "libs/oximetry/probe_off_rule.h"

#include <algorithm>

namespace oxiward::oximetry {
namespace {

// A third of the sub-blocks: one pause between beats cannot empty so many.
constexpr int kFailuresThatCount = 5;
constexpr int kFuseBlocks = 5;

// Under the limit, the weaker a signal is, the more of its time must be pulses.
constexpr float kNormalLimitPct = 0.25F;
constexpr float kHighLimitPct = 0.05F;
constexpr float kDensityAtNoStrength = 0.5261F;
constexpr float kDensityPerPct = 1.3043F;

// The band-pass filter takes away a very slow pulse's fundamental, so less is asked of it.
constexpr float kPoorEnergyRatio = 0.6F;
constexpr float kPoorSlowEnergyRatio = 0.5F;
constexpr float kSlowRateBpm = 30;

}  // namespace

void TimeFuse::OnBlock(bool has_pulse) {
  if (has_pulse) {
    blocks_ = 0;
  } else if (!timed_out()) {
    ++blocks_;
  }
}

bool TimeFuse::timed_out() const { return blocks_ < 0 || blocks_ > kFuseBlocks; }

float StrengthFloorPct(const Options& options, const std::optional<GainCorner>& corner,
                       float gain) {
  const bool high = options.sensitivity == Sensitivity::kHigh;
  const double flat = high ? options.high_floor_pct : options.normal_floor_pct;
  return corner ? flat + corner->slope_pct * std::max(0.0, gain - corner->gain) : flat;
}

bool IsPoorStrength(const Strengths& strengths, float pulse_rate_density, Sensitivity sensitivity) {
  const float limit = sensitivity == Sensitivity::kHigh ? kHighLimitPct : kNormalLimitPct;
  const auto fails = [&](float strength) {
    return strength < limit &&
           pulse_rate_density < kDensityAtNoStrength - kDensityPerPct * strength;
  };
  return std::count_if(strengths.begin(), strengths.end(), fails) >= kFailuresThatCount;
}

RuleVerdict ApplyProbeOffRule(const Strengths& strengths, const SignalQuality& quality,
                              float floor_pct, Sensitivity sensitivity) {
  const auto fails = [&](float strength) { return strength < floor_pct; };
  if (std::count_if(strengths.begin(), strengths.end(), fails) >= kFailuresThatCount) {
    return RuleVerdict::kStrengthFailure;
  }
  const bool slow = quality.pulse_rate_bpm < kSlowRateBpm;
  const bool poor_energy = quality.energy_ratio < (slow ? kPoorSlowEnergyRatio : kPoorEnergyRatio);
  const bool off = poor_energy && quality.timed_out &&
                   IsPoorStrength(strengths, quality.pulse_rate_density, sensitivity);
  return off ? RuleVerdict::kWeakAndNoPulse : RuleVerdict::kNoObjection;
}

}  // namespace oxiward::oximetry
