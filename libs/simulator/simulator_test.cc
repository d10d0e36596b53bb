#include "libs/simulator/simulator.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "libs/sensor/record.h"
#include "libs/simulator/record.h"
#include "libs/simulator/scenarios.h"

namespace oxiward::simulator {
namespace {

// The fall in the logarithm of the light, from each sample to the next.
std::vector<double> Dimming(const std::vector<float>& light) {
  std::vector<double> steps;
  for (size_t i = 1; i < light.size(); ++i) steps.push_back(std::log(light[i - 1] / light[i]));
  return steps;
}

double Dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

TEST(Simulator, TheSeedDecidesTheSamplesHoweverTheyAreCut) {
  const Timeline timeline = *FindScenario("probe-off");
  const std::vector<float> whole = Simulator(timeline).Next(3000).channels[0].values;
  Simulator simulator(timeline);
  std::vector<float> joined;
  for (size_t count = 1; joined.size() < whole.size(); ++count) {
    const oximetry::Samples run = simulator.Next(std::min(count, whole.size() - joined.size()));
    ASSERT_EQ(run.first_index, joined.size());
    joined.insert(joined.end(), run.channels[0].values.begin(), run.channels[0].values.end());
  }
  EXPECT_EQ(joined, whole);
  EXPECT_NE(Simulator(timeline, {.seed = 2}).Next(3000).channels[0].values, whole);
}

TEST(Simulator, ItsRecordGivesBackTheTrueSaturation) {
  for (const Wavelengths wavelengths : {Wavelengths::kTwo, Wavelengths::kEight}) {
    const auto prepared = sensor::Prepare(SimulatedRecord(wavelengths));
    ASSERT_TRUE(prepared.ok()) << prepared.status();
    ASSERT_TRUE(prepared->no_curve.ok()) << prepared->no_curve;
    const oximetry::Sensor& sensor = prepared->sensor;
    EXPECT_EQ(sensor.spaces.has_value(), wavelengths == Wavelengths::kEight);
    for (const double spo2_pct : {55, 70, 85, 97}) {
      Simulator simulator({{{.spo2_pct = spo2_pct}}}, {.wavelengths = wavelengths});
      const oximetry::Samples samples = simulator.Next(625);
      const std::vector<double> red = Dimming(samples.channels[sensor.red].values);
      const std::vector<double> ir = Dimming(samples.channels[sensor.ir].values);
      EXPECT_NEAR(sensor.spo2_from_r(Dot(red, ir) / Dot(ir, ir)), simulator.Truth(5).spo2_pct, 0.3);
    }
  }
}

TEST(Simulator, LightFallsFastAndRecoversSlowlyAtTheTrueRate) {
  for (const double rate_hz : {25.0, 62.5, 200.0}) {
    Simulator simulator({{{.pulse_bpm = 90}}}, {.rate_hz = rate_hz});
    const std::vector<double> steps =
        Dimming(simulator.Next(static_cast<size_t>(60 * rate_hz)).channels[1].values);
    const double steepest = *std::max_element(steps.begin(), steps.end());
    EXPECT_GT(steepest, -2 * *std::min_element(steps.begin(), steps.end()));
    int beats = 0;
    bool armed = true;
    for (const double step : steps) {
      if (step < 0) armed = true;
      if (step > steepest / 2 && std::exchange(armed, false)) ++beats;
    }
    EXPECT_NEAR(beats, 90, 2) << rate_hz;
  }
}

TEST(Timeline, RampsThenLoopsOrStays) {
  Timeline timeline = {{{10, 2, 96}, {10, 4, 80}}};
  EXPECT_EQ(timeline.At(1).spo2_pct, 96);
  EXPECT_EQ(timeline.At(11).spo2_pct, 92);
  EXPECT_EQ(timeline.At(21).spo2_pct, 80);
  timeline.loops = true;
  EXPECT_EQ(timeline.At(21).spo2_pct, 88);
}

}  // namespace
}  // namespace oxiward::simulator
