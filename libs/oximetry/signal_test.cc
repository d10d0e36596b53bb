#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include <gmock/gmock.h>

#include "libs/oximetry/pipeline.h"
#include "libs/oximetry/pulse_rate.h"
#include "libs/oximetry/ratio_spaces.h"
#include "libs/oximetry/resampler.h"
#include "libs/oximetry/spectrum.h"

namespace oxiward::oximetry {
namespace {

// The amplitude that a unit sine has after resampling, over the last two of three seconds.
double ResampledAmplitude(double rate_hz, double sine_hz) {
  Resampler resampler(1, rate_hz, kWorkingRateHz);
  std::vector<float> output;
  for (int i = 0; i < 3 * rate_hz; ++i) {
    std::array<float, 1> frame = {
        static_cast<float>(std::sin(2 * std::numbers::pi * sine_hz * i / rate_hz))};
    resampler.Push(frame);
    while (resampler.Pull(frame)) output.push_back(frame[0]);
  }
  EXPECT_NEAR(output.size(), 3 * kWorkingRateHz, 1);
  double power = 0;
  for (const float value : std::span(output).last(125)) power += value * value / 125;
  return std::sqrt(2 * power);
}

TEST(Resampler, KeepsThePulseBandAtEveryRate) {
  for (const double rate_hz : {15.0, 25.0, 62.5, 100.0, 333.0, 1000.0}) {
    EXPECT_NEAR(ResampledAmplitude(rate_hz, 3), 1, 0.01) << rate_hz;
  }
}

TEST(Resampler, MainsFlickerDoesNotFoldOntoThePulse) {
  for (const double flicker_hz : {50.0, 60.0, 100.0, 120.0}) {
    EXPECT_LT(ResampledAmplitude(400, flicker_hz), 0.001) << flicker_hz;
  }
}

TEST(Spectrum, AgreesWithTheDefinition) {
  std::array<float, kFrameSamples> a;
  std::array<float, kFrameSamples> b;
  for (size_t i = 0; i < kFrameSamples; ++i) {
    a[i] = std::sin(0.01 * i * i);
    b[i] = i % 7;
  }
  const auto [of_a, of_b] = MeasureSpectra(a, b);
  for (size_t bin = 0; bin < kBins; ++bin) {
    double real_a = 0;
    double imaginary_b = 0;
    for (size_t i = 0; i < kFrameSamples; ++i) {
      const double angle = 2 * std::numbers::pi * i / kFrameSamples;
      real_a += a[i] * (1 - std::cos(angle)) * std::cos(angle * bin);
      imaginary_b -= b[i] * (1 - std::cos(angle)) * std::sin(angle * bin);
    }
    EXPECT_NEAR(of_a.real[bin], real_a, 1e-3);
    EXPECT_NEAR(of_b.imaginary[bin], imaginary_b, 1e-3);
  }
}

TEST(PulseRate, AMissedBeatDoesNotSlowARegularRhythm) {
  EXPECT_FLOAT_EQ(MeasureRate(std::vector<float>{25, 25, 50, 25, 25, 25}).value, 75);
}

TEST(PulseRate, AnIrregularRhythmCountsEveryBeatAndWeighsLess) {
  const Estimate irregular = MeasureRate(std::vector<float>{16, 32, 20, 34, 18, 30, 25});
  EXPECT_FLOAT_EQ(irregular.value, 75);
  EXPECT_LT(irregular.weight, MeasureRate(std::vector<float>(7, 25)).weight / 5);
}

TEST(PulseRate, ASuddenChangeNeverShowsARateInBetween) {
  std::vector<Estimate> seconds(16, {70, 1000});
  for (int second = 0; second < 8; ++second) {
    seconds.erase(seconds.begin());
    seconds.push_back({140, 1000});
    EXPECT_THAT(AverageRate(seconds), testing::AnyOf(70, 140));
  }
  EXPECT_EQ(AverageRate(seconds), 140);
}

TEST(RatioSpaces, ASpaceIsAUnionOfBoxesAndOffWinsAnOverlap) {
  const RatioSpaces spaces = {.normalize_by = 2,
                              .on = {{{0, 1.1, 4}, {1, 1.3, 3}}},
                              .off = {{{0, 0.7, 1.2}, {1, 0.7, 1.4}}, {{0, 5, 6}}}};
  const auto locate = [&](float a, float b) {
    return Locate(spaces, std::array{2 * a, 2 * b, 2.0F});
  };
  EXPECT_EQ(locate(3, 2), Space::kOn);
  EXPECT_EQ(locate(1, 1), Space::kOff);
  EXPECT_EQ(locate(5.5, 9), Space::kOff);
  EXPECT_EQ(locate(1.15, 1.35), Space::kOff);
  EXPECT_EQ(locate(3, 1), Space::kDoubtful);
  EXPECT_EQ(Locate(spaces, std::array{0.0F, 0.0F, 0.0F}), Space::kDoubtful);
}

}  // namespace
}  // namespace oxiward::oximetry
