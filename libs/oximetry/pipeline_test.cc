#include "libs/oximetry/pipeline.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <string>

#include <gmock/gmock.h>

#include "libs/oximetry/test_signals.h"

namespace oxiward::oximetry {
namespace {

using testing::HasSubstr;

// Calm, motion, a fall, off and on again.
Trace Eventful(double rate_hz, uint64_t seed) {
  return Simulate({{12},
                   {10, 1, 97, 72, 2, 2},
                   {10, 5, 80},
                   {.seconds = 14, .probe = simulator::Probe::kSwinging},
                   {14}},
                  {.rate_hz = rate_hz, .seed = seed});
}

TEST(Pipeline, GivesTheSameReadingsAndPlethHoweverTheSamplesAreCut) {
  uint64_t seed = 0;
  for (const double rate_hz : {15.0, 24.93, 62.5, 100.0, 401.0}) {
    const Trace trace = Eventful(rate_hz, ++seed);
    Pipeline whole = PipelineFor(trace);
    std::vector<Reading> expected;
    whole.Push(trace.samples, expected);
    std::mt19937 random(seed);
    for (const size_t longest : {2, 40, 900}) {
      Pipeline pipeline = PipelineFor(trace);
      std::vector<Reading> readings;
      std::vector<float> pleth;
      for (size_t from = 0, to = 0; from < trace.samples.size(); from = to) {
        to = std::min(trace.samples.size(), from + random() % (longest + 1));
        pipeline.Push(trace.Cut(from, to), readings);
        pleth.insert(pleth.end(), pipeline.pleth().begin(), pipeline.pleth().end());
      }
      EXPECT_EQ(readings, expected) << rate_hz;
      EXPECT_TRUE(std::ranges::equal(pleth, whole.pleth())) << rate_hz;
    }
  }
}

TEST(Pipeline, GivesEachReadingWithTheLastSampleBeforeItsSecond) {
  const Trace trace = Eventful(62.5, 1);
  const auto expected = Analyze(trace);
  Pipeline pipeline = PipelineFor(trace);
  std::vector<Reading> readings;
  for (size_t i = 0; i < trace.samples.size(); ++i) {
    pipeline.Push(trace.Cut(i, i + 1), readings);
    ASSERT_EQ(readings.size(), static_cast<size_t>((i + 1) / 62.5));
  }
  EXPECT_EQ(readings, expected);
}

TEST(Pipeline, MayStartAtAnyIndexAndNumbersEverySecondOfAGap) {
  constexpr int64_t kDayS = 86400;
  Trace trace = Simulate({{10}});
  Pipeline pipeline = PipelineFor(trace);
  std::vector<Reading> readings;
  trace.samples.first_index = 125'000'000'000;
  pipeline.Push(trace.samples, readings);
  trace.samples.first_index += kDayS * 125 / 2;
  pipeline.Push(trace.samples, readings);
  ASSERT_EQ(readings.size(), kDayS + 10);
  EXPECT_EQ(readings.front().second, 2'000'000'001);
  EXPECT_EQ(readings.back().second, 2'000'000'010 + kDayS);
  EXPECT_THAT(readings.back(), Shows(97, 72));
}

TEST(Pipeline, EvidenceChangesNoReading) {
  const Trace trace = Eventful(50, 1);
  std::vector<Reading> readings;
  std::vector<Evidence> evidence;
  PipelineFor(trace).Push(trace.samples, readings, evidence);
  EXPECT_EQ(readings, Analyze(trace));
  ASSERT_EQ(evidence.size(), readings.size());
  EXPECT_FALSE(evidence.front().measured);
  const Evidence& calm = evidence[10];
  EXPECT_EQ(calm.second, 11);
  EXPECT_NEAR(calm.signal_strength_pct, 2, 0.4);
  EXPECT_GT(std::min({calm.pulse_rate_density, calm.energy_ratio, calm.correlation}), 0.8);
  EXPECT_GT(calm.skew, 0.5);
  EXPECT_NEAR(calm.modulation_pct[0] / calm.modulation_pct[1], calm.r.value_or(0), 0.03);
}

TEST(Pipeline, EveryWithheldReadingOfASignalSaysWhy) {
  for (const Reading& reading : Analyze(Eventful(62.5, 2))) {
    EXPECT_EQ(reading.spo2_pct.has_value(), reading.status == Status::kOk);
    if (reading.status == Status::kSearching) continue;
    EXPECT_EQ(reading.reason == Reason::kNone, reading.status == Status::kOk);
  }
}

TEST(Pipeline, ThePlethRisesFastAtSystole) {
  const Trace trace = Simulate({{10}}, {.rate_hz = 100});
  Pipeline pipeline = PipelineFor(trace);
  std::vector<Reading> readings;
  pipeline.Push(trace.samples, readings);
  ASSERT_EQ(pipeline.pleth().size(), 625);
  const auto wave = pipeline.pleth().last(125);
  std::vector<float> slopes(wave.size());
  std::adjacent_difference(wave.begin(), wave.end(), slopes.begin());
  const auto [fall, rise] = std::minmax_element(slopes.begin() + 1, slopes.end());
  EXPECT_GT(*rise, -2 * *fall);
  EXPECT_NEAR(std::ranges::max(wave) - std::ranges::min(wave), 2, 0.5);
}

TEST(Pipeline, ANewRecordOrNewOptionsApplyAtOnceAndKeepThePulse) {
  Trace trace = Simulate({{18}});
  Pipeline pipeline = PipelineFor(trace);
  std::vector<Reading> readings;
  pipeline.Push(trace.Cut(0, 1000), readings);
  trace.sensor.spo2_from_r = [](double) { return 123; };
  pipeline.SetSensor(trace.sensor);
  pipeline.Push(trace.Cut(1000, 1063), readings);
  EXPECT_THAT(readings.back(), Shows(100, 72, 0));
  pipeline.SetOptions({.normal_floor_pct = 5});
  pipeline.Push(trace.Cut(1063, 1125), readings);
  EXPECT_THAT(readings.back(), Is(Status::kProbeOff, Reason::kWeakSignal));
}

std::string Refusal(const Sensor& sensor, double rate_hz = 100, const Options& options = {}) {
  return std::string(Pipeline::Create(sensor, rate_hz, options).status().message());
}

TEST(Pipeline, RefusesASetupThatMakesNoSense) {
  const Sensor good = {.full_scale = 1000};
  EXPECT_EQ(Refusal(good), "");
  for (const double rate_hz : {14.9, 1000.1, std::nan("")}) {
    EXPECT_THAT(Refusal(good, rate_hz), HasSubstr("15 to 1000 Hz"));
  }
  EXPECT_THAT(Refusal(good, 100, {.averaging_s = 17}), HasSubstr("2 to 16 s"));
  EXPECT_THAT(Refusal(good, 100, {.high_floor_pct = -1}), HasSubstr("floor"));
  EXPECT_THAT(Refusal({}), HasSubstr("full_scale"));
  EXPECT_THAT(Refusal({.channel_count = 17, .full_scale = 1}), HasSubstr("2 to 16 channels"));
  EXPECT_THAT(Refusal({.ir = 0, .full_scale = 1}), HasSubstr("different channels"));
  EXPECT_THAT(Refusal({.full_scale = 1, .spaces = RatioSpaces{}}), HasSubstr("three or more"));
  EXPECT_THAT(
      Refusal({.channel_count = 3, .full_scale = 1, .spaces = RatioSpaces{.off = {{{3, 0, 1}}}}}),
      HasSubstr("range"));
}

}  // namespace
}  // namespace oxiward::oximetry
