#include "libs/oximetry/ratio_meter.h"

#include <algorithm>
#include <numeric>

#include "libs/oximetry/dsp.h"
#include "libs/oximetry/spectrum.h"

namespace oxiward::oximetry {
namespace {

// 0.7 Hz. Under it breathing is stronger than the pulse.
constexpr size_t kFirstPulseBin = 3;
// Even a clean pulse's harmonics differ this much in R, so none may count as more exact.
constexpr float kHarmonicSpread = 0.03F;

// Neighbouring bins, and frames a second apart, repeat much of each other.
constexpr float kIndependentShare = 0.4F;
// A poor guess makes the pulse itself look like discord, so a frame that outweighs this is
// measured again from its own result.
constexpr float kGuessWeight = 15;
constexpr int kRefinements = 2;

struct Powers {
  Bins red;
  Bins ir;
  Bins cross;
};

// The power of red - r * IR around each frequency: whatever is not blood of ratio `r`.
Bins Discord(const Powers& powers, float r) {
  Bins each;
  for (size_t bin = 0; bin < kBins; ++bin) {
    each[bin] =
        std::max(0.0F, powers.red[bin] - 2 * r * powers.cross[bin] + r * r * powers.ir[bin]);
  }
  Bins around = each;
  for (size_t bin = 1; bin + 1 < kBins; ++bin) {
    around[bin] = (each[bin - 1] + each[bin] + each[bin + 1]) * (1.0F / 3);
  }
  return around;
}

}  // namespace

Estimate MeasureRatio(const Window& window, std::span<const float> model, float guess, float leak) {
  const auto [red, ir] = MeasureSpectra(window.red, window.ir);
  const Powers powers = {InPhase(red, red), InPhase(ir, ir), InPhase(red, ir)};
  const float mean_power = std::accumulate(powers.ir.begin(), powers.ir.end(), 0.0F) / kBins;
  const float least_discord = kHarmonicSpread * kHarmonicSpread * mean_power + kTiny;

  const Spectrum pulse = MeasureSpectra(model, model).first;
  const Bins pulse_power = InPhase(pulse, pulse);
  const Bins in_red = InPhase(red, pulse);
  const Bins in_ir = InPhase(ir, pulse);

  Estimate estimate = {.value = guess};
  for (int refinement = 0; refinement < kRefinements; ++refinement) {
    const float trust = estimate.weight / (estimate.weight + kGuessWeight);
    Bins weights = Discord(powers, guess + trust * (estimate.value - guess));
    for (float& weight : weights) weight = 1 / (weight + least_discord);
    std::fill_n(weights.begin(), kFirstPulseBin, 0);
    const float ir_size = Dot(weights, in_ir);
    const float difference = Dot(weights, in_red) - guess * ir_size;
    // The cancelled wave gives the pulse's size with less scatter than IR does.
    const float size = ir_size - leak * difference;
    if (!(size > 0)) return {.value = guess};
    estimate = {.value = guess + difference / size,
                .weight = kIndependentShare * size * (size / Dot(weights, pulse_power))};
  }
  return estimate;
}

}  // namespace oxiward::oximetry
