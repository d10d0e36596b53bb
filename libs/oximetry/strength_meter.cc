#include "libs/oximetry/strength_meter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "libs/oximetry/dsp.h"
#include "libs/oximetry/spectrum.h"

namespace oxiward::oximetry {
namespace {

constexpr double kBandBeta = 3.906;
constexpr double kSamplesPerMinute = 60 * 2 * kWindowRateHz;
constexpr double kBandLowPerMinute = 50;
constexpr double kBandHighPerMinute = 550;
constexpr size_t kSubBlockSamples = 100;
constexpr size_t kSubBlockStep = 10;

// The 151-tap band-pass filter for absorbance, summed by parts into 150 taps for its slope.
const auto& BandTaps() {
  static const auto taps = [] {
    constexpr double kMiddle = StrengthMeter::kSlopeTaps / 2.0;
    std::array<double, StrengthMeter::kSlopeTaps + 1> band;
    for (size_t i = 0; i < band.size(); ++i) {
      const double at = i - kMiddle;
      band[i] = KaiserLowPass(at, kBandHighPerMinute / kSamplesPerMinute, kMiddle, kBandBeta) -
                KaiserLowPass(at, kBandLowPerMinute / kSamplesPerMinute, kMiddle, kBandBeta);
    }
    const double leak = std::accumulate(band.begin(), band.end(), 0.0) / band.size();
    std::array<float, StrengthMeter::kSlopeTaps> summed;
    double sum = 0;
    for (size_t i = 0; i < summed.size(); ++i) summed[i] = sum -= band[i] - leak;
    return summed;
  }();
  return taps;
}

}  // namespace

void StrengthMeter::Push(float slope) {
  slopes_.Push(slope);
  if (slopes_.full()) filtered_.Push(Dot(BandTaps(), slopes_.Newest()));
}

Strengths StrengthMeter::Measure() const {
  // Sub-blocks overlap, so the extremes of each step are found once.
  constexpr size_t kSteps = (kBlockSamples - kSlopeTaps) / kSubBlockStep;
  std::array<float, kSteps> highs;
  std::array<float, kSteps> lows;
  const float* value = filtered_.Newest().data();
  for (size_t step = 0; step < kSteps; ++step) {
    float high = *value;
    float low = *value;
    for (size_t i = 0; i < kSubBlockStep; ++i, ++value) {
      high = std::max(high, *value);
      low = std::min(low, *value);
    }
    highs[step] = high;
    lows[step] = low;
  }
  Strengths strengths;
  for (size_t first = 0; first < strengths.size(); ++first) {
    float high = highs[first];
    float low = lows[first];
    for (size_t step = first; step < first + kSubBlockSamples / kSubBlockStep; ++step) {
      high = std::max(high, highs[step]);
      low = std::min(low, lows[step]);
    }
    strengths[first] = high - low;
  }
  return strengths;
}

float StrengthMeter::EnergyRatio(float pulse_rate_bpm) const {
  if (pulse_rate_bpm <= 0) return 0;
  // The band ends under half the window rate, so every other sample holds all of it.
  const auto filtered = filtered_.Newest();
  std::array<float, kFrameSamples> frame = {};
  const size_t margin = (kFrameSamples - filtered.size() / 2) / 2;
  for (size_t i = 0; i < filtered.size() / 2; ++i) frame[margin + i] = filtered[2 * i];
  const Spectrum spectrum = MeasureSpectra(frame, frame).first;
  Bins magnitudes = InPhase(spectrum, spectrum);
  for (float& magnitude : magnitudes) magnitude = std::sqrt(magnitude);

  const float rate_bins = pulse_rate_bpm / 60 / kBinHz;
  float harmonics = 0;
  float all = 0;
  for (size_t bin = 1; bin + 1 < kBins; ++bin) {
    const float peak = magnitudes[bin];
    if (peak <= magnitudes[bin - 1] || peak < magnitudes[bin + 1]) continue;
    const float at = bin + PeakOffset(magnitudes[bin - 1], peak, magnitudes[bin + 1]);
    const float nearest = std::max(1.0F, std::round(at / rate_bins)) * rate_bins;
    all += peak;
    if (std::abs(at - nearest) <= std::min(1.0F, rate_bins / 4)) harmonics += peak;
  }
  return harmonics / (all + kTiny);
}

}  // namespace oxiward::oximetry
