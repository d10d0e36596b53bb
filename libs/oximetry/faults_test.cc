#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>
#include <utility>

#include <gmock/gmock.h>

#include "libs/oximetry/test_signals.h"

namespace oxiward::oximetry {
namespace {

using testing::Each;

// The readings of a trace whose samples between two times never arrive.
std::vector<Reading> AnalyzeWithGap(const Trace& trace, double from_s, double to_s) {
  Pipeline pipeline = PipelineFor(trace);
  std::vector<Reading> readings;
  pipeline.Push(trace.Cut(0, trace.IndexAt(from_s)), readings);
  pipeline.Push(trace.Cut(trace.IndexAt(to_s), trace.samples.size()), readings);
  return readings;
}

TEST(Faults, AnUnannouncedGainStepNeverLiftsALowSaturation) {
  for (const double rate_hz : {25.0, 100.0}) {
    for (const double factor : {1.005, 1.02, 1.1, 0.5, 1.8}) {
      for (const size_t channel : {0, 1}) {
        Trace trace = Simulate({{60, 0, 80}}, {.rate_hz = rate_hz});
        trace.Alter(channel, [&](double t, double value) {
          return std::fmod(t, 34.6) > 17.3 ? value * factor : value;
        });
        EXPECT_THAT(Seconds(Analyze(trace), 10, 60), Each(Shows(80, 72, 1.5)))
            << factor << " in channel " << channel << " at " << rate_hz;
      }
    }
  }
}

TEST(Faults, AnAnnouncedGainStepChangesNothing) {
  const Trace trace = Simulate({{30, 0, 80}});
  Samples later = trace.Cut(1000, trace.samples.size());
  later.channels[1].gain = 0.25;
  for (float& value : later.channels[1].values) value *= 0.25;
  Pipeline pipeline = PipelineFor(trace);
  std::vector<Reading> readings;
  pipeline.Push(trace.Cut(0, 1000), readings);
  pipeline.Push(later, readings);
  EXPECT_EQ(readings, Analyze(trace));
}

TEST(Faults, SpikesAreIgnored) {
  Trace trace = Simulate({{60, 0, 85}});
  std::mt19937 random(1);
  for (const size_t channel : {0, 1}) {
    trace.Alter(channel, [&](double, double value) {
      return random() % 250 == 0 ? (random() % 2) * kTestFullScale : value;
    });
  }
  EXPECT_THAT(Seconds(Analyze(trace), 12, 60), Each(Shows(85, 72)));
}

TEST(Faults, AClippedChannelIsASensorFault) {
  for (const size_t channel : {0, 1}) {
    Trace trace = Simulate({{30}});
    const auto& values = trace.samples.channels[channel].values;
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
    trace.Alter(channel,
                [&](double, double value) { return kTestFullScale * std::min(1.0, value / mean); });
    const auto readings = Analyze(trace);
    EXPECT_THAT(readings, Each(HasNoNumber()));
    EXPECT_THAT(Seconds(readings, 10, 30), Each(Is(Status::kSensorFault, Reason::kClipped)));
  }
}

TEST(Faults, AStuckOrDeadChannelIsASensorFault) {
  for (const auto& channels : {std::vector<size_t>{0}, {1}, {0, 1}}) {
    for (const bool dead : {false, true}) {
      if (dead && channels.size() == 2) continue;  // That is a dark sensor.
      Trace trace = Simulate({{45}});
      for (const size_t channel : channels) {
        const double last = dead ? 0 : trace.samples.channels[channel].values[trace.IndexAt(20)];
        trace.Alter(channel, [&](double t, double value) { return t < 20 ? value : last; });
      }
      const auto readings = Analyze(trace);
      EXPECT_THAT(Seconds(readings, 10, 30), Each(testing::AnyOf(Shows(97, 72, 2), HasNoNumber())));
      EXPECT_THAT(Seconds(readings, 23, 45), Each(HasNoNumber()));
      EXPECT_THAT(Seconds(readings, 30, 45), Each(Is(Status::kSensorFault, Reason::kStuck)));
    }
  }
}

TEST(Faults, WithNoCurveThereIsNoNumberButThereIsAnR) {
  Trace trace = Simulate({{15}});
  const auto curve = std::exchange(trace.sensor.spo2_from_r, nullptr);
  std::vector<Reading> readings;
  std::vector<Evidence> evidence;
  PipelineFor(trace).Push(trace.samples, readings, evidence);
  EXPECT_THAT(readings.back(), Is(Status::kSensorFault, Reason::kNoCalibration));
  EXPECT_NEAR(curve(evidence.back().r.value_or(1)), 97, 1);
}

TEST(Faults, ARatioThatNoBloodGivesIsWithheld) {
  Trace trace = Simulate({{20}});
  trace.Alter(0, [](double, double value) { return 1e5 + value / 10; });
  EXPECT_THAT(Analyze(trace).back(), Is(Status::kPoorSignal, Reason::kImplausibleRatio));
}

TEST(Gaps, AShortOneIsBridged) {
  EXPECT_THAT(Seconds(AnalyzeWithGap(Simulate({{40}}), 20.2, 20.8), 10, 40), Each(Shows(97, 72)));
}

TEST(Gaps, ALongOneHasNoDataAndNothingFromBeforeItIsShownAfter) {
  const auto readings = AnalyzeWithGap(Simulate({{25}, {35, 0, 80, 100}}), 20, 40);
  EXPECT_THAT(Seconds(readings, 21, 40), Each(Is(Status::kNoData)));
  EXPECT_THAT(Seconds(readings, 41, 44), Each(Is(Status::kSearching)));
  EXPECT_THAT(Seconds(readings, 45, 60),
              Each(testing::AnyOf(Is(Status::kSearching), Shows(80, 100))));
  EXPECT_THAT(readings.back(), Shows(80, 100));
}

TEST(Gaps, ASensorThatWasOffIsStillOffAfterOne) {
  const auto readings =
      AnalyzeWithGap(Simulate({{.seconds = 40, .probe = simulator::Probe::kLamp}}), 20, 25);
  EXPECT_THAT(Seconds(readings, 26, 40), Each(Is(Status::kProbeOff)));
}

TEST(Gaps, AStreamThatIsHalfGapsShowsNoNumber) {
  const Trace trace = Simulate({{40}});
  Pipeline pipeline = PipelineFor(trace);
  std::vector<Reading> readings;
  for (size_t i = 0; i < trace.samples.size(); i += 50)
    pipeline.Push(trace.Cut(i, i + 25), readings);
  EXPECT_THAT(Seconds(readings, 5, 39), Each(Is(Status::kNoData)));
}

TEST(Faults, WildValuesGiveNoNumberAndLeaveNoMark) {
  constexpr float kHuge = std::numeric_limits<float>::max();
  Trace trace = Simulate({{70}});
  std::mt19937 random(1);
  for (const size_t channel : {0, 1}) {
    trace.Alter(channel, [&](double t, double value) {
      return t < 20 ? std::array{-kHuge, -1.0F, 0.0F, 1e-30F, 7.0F, kHuge}[random() % 6] : value;
    });
  }
  const auto readings = Analyze(trace);
  EXPECT_THAT(Seconds(readings, 1, 20), Each(HasNoNumber()));
  EXPECT_THAT(Seconds(readings, 35, 70), Each(Shows(97, 72)));
}

}  // namespace
}  // namespace oxiward::oximetry
