#include <cmath>
#include <functional>
#include <random>

#include <absl/strings/str_format.h>
#include <gmock/gmock.h>

#include "libs/recording/test_reading.h"
#include "tests/support/status_matchers.h"

namespace oxiward::recording {
namespace {

// The light is a ramp that tells when each sample was really taken.
float RampAt(double time_s) { return static_cast<float>(1000 + 1000 * time_s); }

std::string Ramp(const std::vector<double>& taken_s,
                 const std::function<double(double)>& stamp = std::identity()) {
  std::string text = "time_s,red,ir\n";
  for (const double time_s : taken_s) {
    absl::StrAppendFormat(&text, "%.4f,%.1f,9000\n", stamp(time_s), RampAt(time_s));
  }
  return text;
}

std::vector<double> Even(double rate_hz, double from_s, double to_s,
                         std::vector<double> before = {}) {
  for (int i = 0; from_s + i / rate_hz <= to_s + 1e-9; ++i) before.push_back(from_s + i / rate_hz);
  return before;
}

double WorstErrorS(const WholeFile& file) {
  double worst = 0;
  for (const auto& [index, value] : file.red) {
    worst = std::fmax(worst,
                      std::abs(value - RampAt(static_cast<double>(index) / file.rate_hz)) / 1000);
  }
  return worst;
}

TEST(Timing, EvenSamplesPassUnchangedUpToTheLastSecond) {
  for (const double rate_hz : {15.0, 62.5, 64.0, 400.0, 1000.0}) {
    const WholeFile file = ReadText(Ramp(Even(rate_hz, 0, 6))).value();
    EXPECT_EQ(file.rate_hz, rate_hz);
    EXPECT_EQ(file.red.size(), 6 * rate_hz + 1);
    EXPECT_LT(WorstErrorS(file), 1e-4);
  }
}

TEST(Timing, UnevenSamplingIsInterpolatedWithoutGaps) {
  std::mt19937 random(3);
  for (int round = 0; round < 10; ++round) {
    std::vector<double> times = {0};
    while (times.back() < 20)
      times.push_back(times.back() + std::uniform_real_distribution(0.03, 0.09)(random));
    const WholeFile file = ReadText(Ramp(times)).value();
    EXPECT_NEAR(file.rate_hz, 16.7, 1.7);
    EXPECT_EQ(file.red.size(), file.red.rbegin()->first + 1);
    EXPECT_LT(WorstErrorS(file), 0.007);
  }
}

TEST(Timing, BunchedTimesAreSpreadOut) {
  for (const int bunch : {3, 10, 25}) {
    const auto on_arrival = [&](double time_s) {
      const int n = static_cast<int>(std::lround(time_s * 25));
      const int last = n - n % bunch + bunch - 1;
      return last / 25.0 + 0.0001 * (n % bunch);
    };
    const WholeFile file = ReadText(Ramp(Even(25, 0, 17.96), on_arrival)).value();
    EXPECT_EQ(file.rate_hz, 25) << bunch;
    EXPECT_EQ(file.red.size(), 450) << bunch;
    EXPECT_LT(WorstErrorS(file), 0.005) << bunch;
  }
}

TEST(Timing, ClockOfWholeSecondsWillDo) {
  const WholeFile file =
      ReadText(Ramp(Even(25, 0.4, 9.2), [](double t) { return std::floor(t + 1e-6); })).value();
  EXPECT_EQ(file.rate_hz, 25);
  EXPECT_EQ(file.red.size(), 221);
  EXPECT_EQ(file.red.at(220), RampAt(9.2));
}

TEST(Timing, GapIsNeverFilledIn) {
  for (const double last_s : {0.2, 2.0, 10.0}) {
    const WholeFile file = ReadText(Ramp(Even(50, 40, 46, Even(50, 0, last_s)))).value();
    EXPECT_EQ(file.rate_hz, 50);
    EXPECT_EQ(file.red.upper_bound(std::lround(last_s * 50))->first, 2000);
    EXPECT_LT(WorstErrorS(file), 1e-4);
    EXPECT_THAT(file.warnings, testing::HasSubstr("1 gap"));
  }
}

TEST(Timing, CounterShowsLostSamplesThroughItsOverrun) {
  std::string text = "sample,red,ir\n";
  for (int n = 0; n < 600; ++n) {
    if (n < 250 || n >= 270) absl::StrAppendFormat(&text, "%d,%g,9\n", n % 256, RampAt(n / 25.0));
  }
  const WholeFile file = ReadText(text, RedAndIr(25)).value();
  EXPECT_EQ(file.red.size(), 580);
  EXPECT_LT(WorstErrorS(file), 1e-4);
}

TEST(Timing, MicrosecondClockMayRunOver) {
  std::string text = "micros,red,ir\n";
  for (uint32_t n = 0; n < 300; ++n) {
    absl::StrAppendFormat(&text, "%d,%g,9\n", 4'287'000'000U + n * 40'000, RampAt(n / 25.0));
  }
  EXPECT_EQ(ReadText(text).value().red.size(), 300);
}

TEST(Timing, OneGarbledTimeIsSkipped) {
  for (const double wrong_s : {0.6, 6000.0}) {
    const WholeFile file =
        ReadText(Ramp(Even(25, 0, 10), [&](double t) { return t == 6 ? wrong_s : t; })).value();
    EXPECT_EQ(file.skipped_lines, 1);
    EXPECT_EQ(file.red.size(), 251);
  }
}

TEST(Timing, ClockThatGoesBackStopsOrLeapsIsRefused) {
  using test::IsRefusal;
  EXPECT_THAT(ReadText(Ramp(Even(25, 0, 5, Even(25, 0, 8)))),
              IsRefusal("line 203: the time goes back by 8 s"));
  EXPECT_THAT(ReadText(Ramp(Even(25, 0, 20), [](double t) { return std::min(t, 8.0); })),
              IsRefusal("stood still"));
  EXPECT_THAT(ReadText(Ramp(Even(25, 0, 20), [](double t) { return t < 8 ? t : t + 1e6; })),
              IsRefusal("over a day"));
}

TEST(Timing, SamplesDependNeitherOnLaterLinesNorOnTheRunLength) {
  std::mt19937 random(4);
  std::vector<double> times = {0};
  while (times.back() < 30) {
    times.push_back(times.back() +
                    std::uniform_real_distribution(0.02, times.back() < 8 ? 0.06 : 0.1)(random));
  }
  const WholeFile whole = ReadText(Ramp(times)).value();
  for (const int rows : {160, 300, 450}) {
    const WholeFile part =
        ReadText(Ramp({times.begin(), times.begin() + rows}), RedAndIr(), rows / 100).value();
    EXPECT_EQ(part.rate_hz, whole.rate_hz);
    EXPECT_TRUE(std::equal(part.red.begin(), part.red.end(), whole.red.begin()));
  }
}

}  // namespace
}  // namespace oxiward::recording
