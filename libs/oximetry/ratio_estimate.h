#ifndef OXIWARD_LIBS_OXIMETRY_RATIO_ESTIMATE_H_
#define OXIWARD_LIBS_OXIMETRY_RATIO_ESTIMATE_H_

#include "libs/oximetry/spectrum.h"

namespace oxiward::oximetry {

// A measurement, and the inverse of its variance on an arbitrary scale.
struct Estimate {
  float value = 0;
  float weight = 0;
};

// Measures the arterial R in one frame.
//
// Each frequency counts by how far the pulse stands above what red and IR disagree about there,
// so that R comes from the harmonics that motion, breathing and noise have left alone. Of two
// sources it finds the one nearer to `guess`. `leak` is Canceller::Leak(guess).
Estimate EstimateRatio(const CrossSpectrum& spectrum, float guess, float leak);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_RATIO_ESTIMATE_H_
