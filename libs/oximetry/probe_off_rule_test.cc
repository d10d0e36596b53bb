#include "libs/oximetry/probe_off_rule.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "libs/oximetry/pipeline.h"
#include "libs/oximetry/strength_meter.h"

namespace oxiward::oximetry {
namespace {

Strengths Failing(int count, float strength_pct) {
  Strengths strengths;
  strengths.fill(1);
  std::fill_n(strengths.begin(), count, strength_pct);
  return strengths;
}

RuleVerdict Rule(const Strengths& strengths, const SignalQuality& quality) {
  return ApplyProbeOffRule(strengths, quality, 0.02F, Sensitivity::kNormal);
}

constexpr SignalQuality kGoodQuality = {1, 1, 72, false};

TEST(ProbeOffRule, AtStrengthOneTenthDensity39FailsAnd40Passes) {
  EXPECT_TRUE(IsPoorStrength(Failing(15, 0.1F), 0.39F, Sensitivity::kNormal));
  EXPECT_FALSE(IsPoorStrength(Failing(15, 0.1F), 0.40F, Sensitivity::kNormal));
}

TEST(ProbeOffRule, HighSensitivityLowersTheLimit) {
  EXPECT_FALSE(IsPoorStrength(Failing(15, 0.1F), 0.39F, Sensitivity::kHigh));
  EXPECT_FALSE(IsPoorStrength(Failing(15, 0.05F), 0, Sensitivity::kHigh));
  EXPECT_TRUE(IsPoorStrength(Failing(15, 0.049F), 0.39F, Sensitivity::kHigh));
  EXPECT_FALSE(IsPoorStrength(Failing(15, 0.25F), 0, Sensitivity::kNormal));
}

TEST(ProbeOffRule, TheFloorItselfPasses) {
  EXPECT_EQ(Rule(Failing(15, 0.02F), kGoodQuality), RuleVerdict::kNoObjection);
  EXPECT_EQ(Rule(Failing(15, 0.0199F), kGoodQuality), RuleVerdict::kStrengthFailure);
}

TEST(ProbeOffRule, FourFailuresSetNothingAndFiveDo) {
  EXPECT_EQ(Rule(Failing(4, 0.01F), kGoodQuality), RuleVerdict::kNoObjection);
  EXPECT_EQ(Rule(Failing(5, 0.01F), kGoodQuality), RuleVerdict::kStrengthFailure);
  EXPECT_FALSE(IsPoorStrength(Failing(4, 0.1F), 0, Sensitivity::kNormal));
  EXPECT_TRUE(IsPoorStrength(Failing(5, 0.1F), 0, Sensitivity::kNormal));
}

TEST(ProbeOffRule, PoorStrengthAlsoNeedsPoorEnergyAndATimeOut) {
  const Strengths weak = Failing(15, 0.1F);
  EXPECT_EQ(Rule(weak, {0, 0.59F, 72, true}), RuleVerdict::kWeakAndNoPulse);
  EXPECT_EQ(Rule(weak, {0.5F, 0.59F, 72, true}), RuleVerdict::kNoObjection);
  EXPECT_EQ(Rule(weak, {0, 0.6F, 72, true}), RuleVerdict::kNoObjection);
  EXPECT_EQ(Rule(weak, {0, 0.59F, 72, false}), RuleVerdict::kNoObjection);
}

TEST(ProbeOffRule, LessEnergyIsAskedOfARateUnder30) {
  const Strengths weak = Failing(15, 0.1F);
  EXPECT_EQ(Rule(weak, {0, 0.5F, 29, true}), RuleVerdict::kNoObjection);
  EXPECT_EQ(Rule(weak, {0, 0.49F, 29, true}), RuleVerdict::kWeakAndNoPulse);
  EXPECT_EQ(Rule(weak, {0, 0.5F, 30, true}), RuleVerdict::kWeakAndNoPulse);
}

TEST(ProbeOffRule, TheFuseStartsTimedOutAndLastsFiveEmptyBlocks) {
  TimeFuse fuse;
  fuse.OnBlock(false);
  EXPECT_TRUE(fuse.timed_out());
  fuse.OnBlock(true);
  for (int block = 1; block <= 8; ++block) {
    fuse.OnBlock(false);
    EXPECT_EQ(fuse.timed_out(), block > 5) << block;
  }
}

TEST(ProbeOffRule, TheFloorIsFlatUpToTheGainCornerAndRisesBeyondIt) {
  Options options = {.normal_floor_pct = 0.03, .high_floor_pct = 0.01};
  const GainCorner corner = {.gain = 4, .slope_pct = 0.005};
  EXPECT_FLOAT_EQ(StrengthFloorPct(options, std::nullopt, 100), 0.03F);
  EXPECT_FLOAT_EQ(StrengthFloorPct(options, corner, 1), 0.03F);
  EXPECT_FLOAT_EQ(StrengthFloorPct(options, corner, 4), 0.03F);
  EXPECT_FLOAT_EQ(StrengthFloorPct(options, corner, 6), 0.04F);
  options.sensitivity = Sensitivity::kHigh;
  EXPECT_FLOAT_EQ(StrengthFloorPct(options, corner, 6), 0.02F);
}

// One block of sines, each 1 % from peak to peak.
StrengthMeter MeterOfSines(std::initializer_list<double> frequencies_hz) {
  StrengthMeter meter;
  for (size_t i = 0; i + 1 < kBlockSamples; ++i) {
    EXPECT_FALSE(meter.ready());
    double slope = 0;
    for (const double hz : frequencies_hz) {
      const double step = 2 * std::numbers::pi * hz / kWorkingRateHz;
      slope += 0.5 * (std::sin(step * (i + 1)) - std::sin(step * i));
    }
    meter.Push(slope);
  }
  EXPECT_TRUE(meter.ready());
  return meter;
}

TEST(StrengthMeter, PassesTheBandHalvesItsEdgesAndStopsTheRest) {
  for (const auto& [hz, gain] :
       {std::pair{0.2, 0.0}, {50 / 60.0, 0.5}, {2.0, 1.0}, {550 / 60.0, 0.5}, {12.0, 0.0}}) {
    EXPECT_THAT(MeterOfSines({hz}).Measure(), testing::Each(testing::FloatNear(gain, 0.02F))) << hz;
  }
}

TEST(StrengthMeter, EnergyRatioCountsMagnitudesAtTheHarmonics) {
  EXPECT_NEAR(MeterOfSines({2, 4, 6}).EnergyRatio(120), 1, 0.05);
  EXPECT_NEAR(MeterOfSines({2, 4, 5, 7}).EnergyRatio(120), 0.5, 0.05);
  EXPECT_EQ(MeterOfSines({2}).EnergyRatio(0), 0);
}

}  // namespace
}  // namespace oxiward::oximetry
