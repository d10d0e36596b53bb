#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include <gmock/gmock.h>

#include "libs/oximetry/test_signals.h"

namespace oxiward::oximetry {
namespace {

using testing::Each;

TEST(Vitals, AreRightAtEverySampleRate) {
  for (const double rate_hz : {15.0, 16.7, 25.0, 62.5, 100.0, 1000.0}) {
    const auto readings = Analyze(Simulate({{20, 0, 92, 84}}, {.rate_hz = rate_hz}));
    EXPECT_THAT(Seconds(readings, 8, 20), Each(Shows(92, 84))) << rate_hz;
  }
}

TEST(Vitals, AreRightFrom28To235BeatsAMinute) {
  for (uint64_t seed = 1; seed <= 4; ++seed) {
    for (const double bpm : {28, 35, 50, 70, 110, 160, 200, 235}) {
      const auto readings = Analyze(Simulate({{40, 0, 95, bpm}}, {.seed = seed}));
      EXPECT_THAT(Seconds(readings, 15, 40), Each(Shows(95, bpm))) << bpm << " seed " << seed;
    }
  }
}

// At about 80 % red and IR are modulated alike, as they are by plain movement.
TEST(Vitals, AreRightFrom55To99PercentAndARatioOfOneIsNotProbeOff) {
  for (int spo2 = 55; spo2 <= 99; spo2 += 2) {
    EXPECT_THAT(Seconds(Analyze(Simulate({{20, 0, 1.0 * spo2}})), 10, 20), Each(Shows(spo2, 72)));
  }
}

TEST(Vitals, PerfusionIndexIsPeakToPeakOverDc) {
  for (const double perfusion : {0.1, 1.0, 15.0}) {
    const Reading reading = Analyze(Simulate({{20, 0, 96, 72, perfusion}})).back();
    EXPECT_THAT(reading, Shows(96, 72, 1.5));
    EXPECT_NEAR(reading.perfusion_index_pct.value_or(0), perfusion, 0.12 * perfusion);
  }
}

TEST(Vitals, ASuddenFallIsFollowedWithoutABreak) {
  const auto readings = Analyze(Simulate({{20}, {30, 6, 65}}));
  EXPECT_THAT(Seconds(readings, 10, 50), Each(testing::Field(&Reading::status, Status::kOk)));
  EXPECT_THAT(Seconds(readings, 37, 50), Each(Shows(65, 72)));
}

TEST(Vitals, LongerAveragingFollowsAFallLater) {
  const Trace trace = Simulate({{20}, {30, 2, 80}});
  const auto first_under_88 = [&](int averaging_s) {
    const auto readings = Analyze(trace, {.averaging_s = averaging_s});
    return std::find_if(readings.begin(), readings.end(),
                        [](const Reading& r) { return r.spo2_pct.value_or(100) < 88; }) -
           readings.begin();
  };
  EXPECT_LE(first_under_88(2), 25);
  EXPECT_LT(first_under_88(2), first_under_88(8));
  EXPECT_LT(first_under_88(8), first_under_88(16));
  EXPECT_LE(first_under_88(16), 34);
}

TEST(Vitals, ADoubledOrHalvedRateIsFollowed) {
  const auto readings = Analyze(Simulate({{20, 0, 97, 70}, {30, 0, 97, 140}, {30, 0, 97, 70}}));
  EXPECT_THAT(Seconds(readings, 35, 50), Each(Shows(97, 140)));
  EXPECT_THAT(Seconds(readings, 65, 80), Each(Shows(97, 70)));
}

TEST(Vitals, AFaintNoisyPulseAtALowRateIsRead) {
  for (uint64_t seed = 1; seed <= 10; ++seed) {
    Trace trace = Simulate({{40, 0, 96, 66, 0.1}}, {.rate_hz = 16.0 + seed, .seed = seed});
    std::mt19937 random(seed);
    std::normal_distribution<double> noise(0, 5e-5);
    for (const size_t channel : {0, 1}) {
      trace.Alter(channel, [&](double, double value) { return value * (1 + noise(random)); });
    }
    EXPECT_THAT(Seconds(Analyze(trace), 15, 40), Each(Shows(96, 66, 2.5))) << seed;
  }
}

TEST(Motion, NeitherLowersSaturationNorIsTakenForProbeOff) {
  int shown = 0;
  for (uint64_t seed = 1; seed <= 10; ++seed) {
    const auto readings =
        Analyze(Simulate({{20, 0, 97, 80}, {30, 1, 97, 80, 2, 2}}, {.seed = seed}));
    for (const Reading& reading : Seconds(readings, 21, 50)) {
      EXPECT_THAT(reading, testing::AnyOf(Shows(97, 80, 4), Is(Status::kPoorSignal))) << seed;
      shown += reading.spo2_pct ? 1 : 0;
    }
  }
  EXPECT_GE(shown, 270);
}

TEST(Motion, DoesNotHideADesaturation) {
  for (uint64_t seed = 1; seed <= 10; ++seed) {
    const auto readings =
        Analyze(Simulate({{20}, {5, 1, 97, 72, 2, 2}, {50, 15, 75, 72, 2, 2}}, {.seed = seed}));
    for (const Reading& reading : Seconds(readings, 52, 75)) {
      EXPECT_LT(reading.spo2_pct.value_or(0), 85) << seed << " at " << reading.second;
    }
  }
}

TEST(Motion, TappingFromTheVeryStartIsNotTakenForThePulse) {
  Trace trace = Simulate({{40}});
  for (const size_t channel : {0, 1}) {
    trace.Alter(channel, [&](double time_s, double value) {
      return value *
             (1 + (channel == 0 ? 0.024 : 0.02) * std::sin(2 * std::numbers::pi * 2.9 * time_s));
    });
  }
  EXPECT_THAT(Seconds(Analyze(trace), 15, 40), Each(Shows(97, 72, 2)));
}

TEST(Motion, LowersTheQuality) {
  const auto readings = Analyze(Simulate({{20}, {15, 1, 97, 72, 2, 2}}));
  EXPECT_GE(readings[19].quality, 90);
  EXPECT_LE(readings.back().quality, 75);
}

}  // namespace
}  // namespace oxiward::oximetry
