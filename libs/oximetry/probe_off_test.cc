#include <cmath>
#include <numbers>
#include <random>

#include <gmock/gmock.h>

#include "libs/oximetry/test_signals.h"

namespace oxiward::oximetry {
namespace {

using simulator::Probe;
using simulator::Wavelengths;
using testing::Each;

constexpr auto kWaysOff = std::to_array(
    {Probe::kDark, Probe::kFlat, Probe::kSwinging, Probe::kLamp, Probe::kBreathing, Probe::kOpen});

double RateFor(uint32_t seed) { return std::array{16.0, 25.0, 62.5, 100.0}[seed % 4]; }

void ExpectOffThroughout(const Trace& trace) {
  const auto readings = Analyze(trace);
  EXPECT_THAT(readings, Each(HasNoNumber()));
  EXPECT_THAT(Seconds(readings, 10, readings.size()), Each(Is(Status::kProbeOff)));
}

TEST(ProbeOff, IsFlaggedWithin10sAndReadingsReturnWithin15s) {
  for (const Probe probe : kWaysOff) {
    for (uint32_t seed = 1; seed <= 8; ++seed) {
      SCOPED_TRACE(testing::Message() << "way " << static_cast<int>(probe) << ", seed " << seed);
      const auto readings = Analyze(Simulate({{20}, {.seconds = 30, .probe = probe}, {20}},
                                             {.rate_hz = RateFor(seed), .seed = seed}));
      EXPECT_THAT(Seconds(readings, 22, 50), Each(HasNoNumber()));
      EXPECT_THAT(Seconds(readings, 30, 50), Each(Is(Status::kProbeOff)));
      EXPECT_THAT(Seconds(readings, 65, 70), Each(Shows(97, 72)));
    }
  }
}

TEST(ProbeOff, ASensorThatWasNeverOnNeverShowsANumber) {
  for (const Probe probe : kWaysOff) {
    for (uint32_t seed = 1; seed <= 8; ++seed) {
      SCOPED_TRACE(testing::Message() << "way " << static_cast<int>(probe) << ", seed " << seed);
      ExpectOffThroughout(
          Simulate({{.seconds = 60, .probe = probe}}, {.rate_hz = RateFor(seed), .seed = seed}));
    }
  }
}

TEST(ProbeOff, NoiseAndFlatLightOfAnyLevelNeverShowANumber) {
  uint32_t seed = 0;
  for (const double level : {0.0, 2.0, 40.0, 1500.0, 1e5, kTestFullScale}) {
    for (const double noise : {0.0, 0.4, 5.0, 300.0}) {
      SCOPED_TRACE(testing::Message() << level << " +- " << noise);
      ++seed;
      ExpectOffThroughout(Bare(60, RateFor(seed), level, noise, seed, [](double) { return 0; }));
    }
  }
}

TEST(ProbeOff, SinesSquaresAndSharedNoiseNeverShowANumber) {
  for (uint32_t seed = 1; seed <= 24; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const double hz = std::uniform_real_distribution(0.4, 4.0)(random);
    const double size_pct = std::uniform_real_distribution(0.05, 3.0)(random);
    const auto sine = [&](double t) { return size_pct * std::sin(2 * std::numbers::pi * hz * t); };
    const auto square = [&](double t) { return std::copysign(size_pct, sine(t)); };
    const auto noise = [&](double) { return std::normal_distribution(0.0, size_pct)(random); };
    ExpectOffThroughout(Bare(40, RateFor(seed), 1e5, 3, seed, sine));
    ExpectOffThroughout(Bare(40, RateFor(seed), 1e5, 3, seed, square));
    ExpectOffThroughout(Bare(40, RateFor(seed), 1e5, 3, seed, noise));
  }
}

TEST(ProbeOff, TapeThatCreepsInJerksNeverShowsANumber) {
  for (uint32_t seed = 1; seed <= 12; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    double target = 0;
    double now = 0;
    ExpectOffThroughout(Bare(60, 50, 1e5, 2, seed, [&](double) {
      if (random() % 50 == 0) target -= std::exponential_distribution(10.0)(random);
      return now += (target - now) / 4;
    }));
  }
}

TEST(ProbeOff, ShakingWithLopsidedStrokesNeverShowsANumber) {
  for (uint32_t seed = 1; seed <= 30; ++seed) {
    Trace trace = Simulate({{60, 0, 97, 72, 0.001, 2000}}, {.seed = seed});
    trace.samples.channels[0] = trace.samples.channels[1];
    EXPECT_THAT(Analyze(trace), Each(HasNoNumber())) << seed;
  }
}

TEST(ProbeOff, APulsePlayedBackwardsIsNotAPulse) {
  Trace trace = Simulate({{40}});
  for (auto& channel : trace.samples.channels)
    std::reverse(channel.values.begin(), channel.values.end());
  ExpectOffThroughout(trace);
}

TEST(ProbeOff, NumbersEndEvenIfTheLevelNeverMoves) {
  for (uint32_t seed = 1; seed <= 8; ++seed) {
    Trace trace = Simulate({{70}}, {.seed = seed});
    for (const size_t channel : {0, 1}) {
      const double level = trace.samples.channels[channel].values[trace.IndexAt(30)];
      trace.Alter(channel, [&](double t, double value) {
        return t < 30
                   ? value
                   : level * (1 + 0.01 * std::sin(2 * std::numbers::pi * (0.9 + 0.1 * seed) * t));
      });
    }
    EXPECT_THAT(Seconds(Analyze(trace), 40, 70), Each(HasNoNumber())) << seed;
  }
}

TEST(ProbeOff, AJoltAndThenHandlingIsOffEvenAtTheSameLevel) {
  for (uint32_t seed = 1; seed <= 8; ++seed) {
    // Shaking with no pulse under it, in both colours alike.
    const Trace shaken = Simulate({{80, 0, 97, 72, 0.001, 2000}}, {.seed = seed});
    Trace trace = Simulate({{80, 0, 97, 72, 1}}, {.seed = seed});
    const std::vector<float>& shake = shaken.samples.channels[1].values;
    for (const size_t channel : {0, 1}) {
      const double level = trace.samples.channels[channel].values[0];
      trace.Alter(channel, [&](double t, double value) {
        if (t < 30) return value;
        const double jolt = t < 31 ? 0.12 * std::sin(2 * std::numbers::pi * t) : 0;
        return level * (shake[trace.IndexAt(t)] / shake[0] + jolt);
      });
    }
    EXPECT_THAT(Seconds(Analyze(trace), 45, 80), Each(Is(Status::kProbeOff))) << seed;
  }
}

TEST(ProbeOff, SaysWhy) {
  const auto verdict = [](Probe probe) {
    return Analyze(Simulate({{.seconds = 15, .probe = probe}})).back();
  };
  EXPECT_THAT(verdict(Probe::kDark), Is(Status::kProbeOff, Reason::kNoLight));
  EXPECT_THAT(verdict(Probe::kFlat), Is(Status::kProbeOff, Reason::kWeakSignal));
  EXPECT_THAT(verdict(Probe::kLamp), Is(Status::kProbeOff, Reason::kNoPulse));
  EXPECT_THAT(verdict(Probe::kOpen), Is(Status::kProbeOff, Reason::kTooMuchLight));
}

TEST(ProbeOff, RatioSpacesCatchATruePulseShapeThatIsNotBlood) {
  for (uint32_t seed = 1; seed <= 4; ++seed) {
    const auto readings = Analyze(Simulate({{20}, {.seconds = 30, .probe = Probe::kNudged}, {20}},
                                           {.seed = seed, .wavelengths = Wavelengths::kEight}));
    EXPECT_THAT(Seconds(readings, 10, 20), Each(Shows(97, 72)));
    EXPECT_THAT(Seconds(readings, 22, 50), Each(HasNoNumber()));
    EXPECT_THAT(Seconds(readings, 30, 50), Each(Is(Status::kProbeOff, Reason::kNotBlood)));
    EXPECT_THAT(Seconds(readings, 65, 70), Each(Shows(97, 72)));
  }
}

TEST(ProbeOff, TheOnSpaceKeepsAMovingPatientFromBeingCalledOff) {
  Trace trace = Simulate({{30, 0, 97, 72, 0.3, 100}}, {.wavelengths = Wavelengths::kEight});
  trace.sensor.spaces = RatioSpaces{.normalize_by = 1, .on = {{{2, 1.5, 9}}}};
  EXPECT_THAT(Analyze(trace).back(), Is(Status::kPoorSignal, Reason::kMotion));
  trace.sensor.spaces.reset();
  EXPECT_THAT(Analyze(trace).back(), Is(Status::kProbeOff));
}

TEST(ProbeOff, TheFloorRisesWithTheAnnouncedGain) {
  Trace trace = Simulate({{20, 0, 97, 72, 0.2}});
  trace.sensor.gain_corner = GainCorner{.gain = 2, .slope_pct = 0.1};
  EXPECT_THAT(Analyze(trace).back(), Shows(97, 72));
  for (auto& channel : trace.samples.channels) channel.gain = 6;
  EXPECT_THAT(Analyze(trace).back(), Is(Status::kProbeOff, Reason::kWeakSignal));
}

TEST(PulseLost, IsNotRaisedByMotionJustAfterTheSensorIsPutOn) {
  for (uint32_t seed = 1; seed <= 8; ++seed) {
    const auto readings = Analyze(Simulate(
        {{.seconds = 12, .probe = Probe::kDark}, {15, 0, 97, 72, 0.3}, {30, 0, 97, 72, 0.3, 12}},
        {.seed = seed}));
    EXPECT_THAT(readings, Each(testing::Not(Is(Status::kPulseLost)))) << seed;
  }
}

TEST(PulseLost, APulseThatStopsWithTheSensorInPlaceIsNotProbeOff) {
  for (uint32_t seed = 1; seed <= 8; ++seed) {
    const auto readings =
        Analyze(Simulate({{25}, {40, 0.5, 97, 72, 0}, {20, 0.5}}, {.seed = seed}));
    EXPECT_THAT(Seconds(readings, 32, 65), Each(Is(Status::kPulseLost))) << seed;
    EXPECT_THAT(Seconds(readings, 78, 85), Each(Shows(97, 72))) << seed;
  }
}

}  // namespace
}  // namespace oxiward::oximetry
