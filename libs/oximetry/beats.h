#ifndef OXIWARD_LIBS_OXIMETRY_BEATS_H_
#define OXIWARD_LIBS_OXIMETRY_BEATS_H_

#include <cstddef>
#include <span>

#include "libs/oximetry/rhythm.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// A candidate pulse: a fall in light, which is a peak in the slope of absorbance.
struct Beat {
  size_t index = 0;
  float time = 0;  // The index, to a fraction of a sample.
  float steepness = 0;
};

// Beats are at least six samples apart.
inline constexpr size_t kMostBeats = kWindowSamples / 6 + 1;
using Beats = ShortList<Beat, kMostBeats>;
using PerBeat = ShortList<float, kMostBeats>;

// The candidates in a detrended slope, in order of time, without dicrotic waves. While `moving`,
// the rhythm is trusted over the peaks, as some of them are what is left of the motion.
Beats FindBeats(std::span<const float> wave, const Rhythm& rhythm, bool moving);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_BEATS_H_
