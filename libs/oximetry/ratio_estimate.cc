#include "libs/oximetry/ratio_estimate.h"

#include <algorithm>

#include "libs/oximetry/dsp.h"

namespace oxiward::oximetry {
namespace {

// 0.5 Hz. Under it there is breathing and no pulse.
constexpr size_t kFirstPulseBin = 2;
// Even a clean pulse's harmonics differ this much in R, so none may count as more exact.
constexpr float kHarmonicSpread = 0.03F;
// A frequency where the pulse has less than this many times the power of the disagreement fades
// out: noise in IR there would pull R down, and SpO2 up.
constexpr float kFadeUnder = 4;
constexpr int kRefinements = 3;

}  // namespace

Estimate EstimateRatio(const CrossSpectrum& spectrum, float guess, float leak) {
  // The cancelled pulse is the reference against which both channels are measured.
  const float of_red = -leak;
  const float of_ir = 1 + leak * guess;
  Bins in_red;
  Bins in_ir;
  Bins pulse;
  for (size_t bin = 0; bin < kBins; ++bin) {
    in_red[bin] = of_red * spectrum.red[bin] + of_ir * spectrum.cross[bin];
    in_ir[bin] = of_red * spectrum.cross[bin] + of_ir * spectrum.ir[bin];
    pulse[bin] = of_red * in_red[bin] + of_ir * in_ir[bin];
  }
  const auto around = [](const Bins& bins, size_t bin) {
    return bins[bin - 1] + bins[bin] + bins[bin + 1];
  };

  Estimate estimate = {.value = guess};
  for (int refinement = 0; refinement < kRefinements; ++refinement) {
    const float r = estimate.value;
    Bins discord;
    for (size_t bin = 0; bin < kBins; ++bin) {
      discord[bin] = std::max(
          0.0F, spectrum.red[bin] - 2 * r * spectrum.cross[bin] + r * r * spectrum.ir[bin]);
    }
    float red = 0;
    float ir = 0;
    for (size_t bin = kFirstPulseBin; bin + 1 < kBins; ++bin) {
      const float signal = std::min(around(pulse, bin), around(spectrum.ir, bin));
      const float noise = around(discord, bin) + kHarmonicSpread * kHarmonicSpread * signal + kTiny;
      const float fade = signal / (signal + kFadeUnder * noise);
      const float weight = fade * fade / noise;
      red += weight * in_red[bin];
      ir += weight * in_ir[bin];
    }
    if (!(ir > 1e-3F)) return {.value = guess};
    estimate = {.value = red / ir, .weight = ir};
  }
  return estimate;
}

}  // namespace oxiward::oximetry
