#ifndef OXIWARD_LIBS_OXIMETRY_SPECTRUM_H_
#define OXIWARD_LIBS_OXIMETRY_SPECTRUM_H_

#include <array>
#include <cstddef>
#include <span>

#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

inline constexpr float kBinHz = kWindowRateHz / kFrameSamples;
// Up to 9.5 Hz, where the band of the pulse ends.
inline constexpr size_t kBins = 40;

using Bins = std::array<float, kBins>;

// The power of two signals at each frequency, and the part of their product that is in phase.
struct CrossSpectrum {
  Bins red;
  Bins ir;
  Bins cross;
};

// Of one frame under a Hann window. REQUIRES: kFrameSamples of each.
CrossSpectrum MeasureSpectrum(std::span<const float> red, std::span<const float> ir);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_SPECTRUM_H_
