#ifndef OXIWARD_LIBS_OXIMETRY_RHYTHM_H_
#define OXIWARD_LIBS_OXIMETRY_RHYTHM_H_

#include <span>

namespace oxiward::oximetry {

struct Rhythm {
  float period = 0;       // In window samples; 0 if nothing repeats.
  float periodicity = 0;  // The wave's correlation with itself one period later.
};

// Finds the period of a detrended slope. A period near `expected_period` is preferred, unless that
// is 0.
Rhythm FindRhythm(std::span<const float> wave, float expected_period);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_RHYTHM_H_
