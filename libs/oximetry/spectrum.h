#ifndef OXIWARD_LIBS_OXIMETRY_SPECTRUM_H_
#define OXIWARD_LIBS_OXIMETRY_SPECTRUM_H_

#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

inline constexpr float kBinHz = kWindowRateHz / kFrameSamples;
// Up to 9.5 Hz, where the band of the pulse ends.
inline constexpr size_t kBins = 40;

using Bins = std::array<float, kBins>;

struct Spectrum {
  Bins real;
  Bins imaginary;
};

// Of two signals' newest frames, under a Hann window. Two cost no more than one.
// REQUIRES: at least kFrameSamples of each.
std::pair<Spectrum, Spectrum> MeasureSpectra(std::span<const float> a, std::span<const float> b);

// At each frequency, the part of the product that is in phase. Of a signal with itself, its power.
Bins InPhase(const Spectrum& a, const Spectrum& b);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_SPECTRUM_H_
