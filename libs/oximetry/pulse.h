#ifndef OXIWARD_LIBS_OXIMETRY_PULSE_H_
#define OXIWARD_LIBS_OXIMETRY_PULSE_H_

#include <span>

#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// How much a window of signal is like a pulse, and that pulse's rate and size.
struct Pulse {
  int accepted = 0;       // The beats whose period, rise, size and shape a heart could make.
  float density = 0;      // The share of the time that they take.
  float quiet_s = 0;      // The time since the last of them.
  float likeness = 0;     // The usual beat's correlation with the others.
  float periodicity = 0;  // The wave's correlation with itself one period later.
  float unevenness = 0;   // How far the usual interval is from the period, as a share of it.
  float skew = 0;         // Of the slope: positive when light falls fast and recovers slowly.
  // How much of the beats' fall in light is never given back: about 0 for a pulse, 1 for stairs.
  float unrecovered = 0;
  float rate_bpm = 0;
  float rate_weight = 0;  // As MeasureRate gives it.
  float size_pct = 0;     // The usual beat's peak-to-peak over DC.
  Wave model;             // The common shape at the time of each accepted beat, and nothing else.
};

// Judges a window's slope. A rate near `expected_bpm` is preferred, unless that is 0. `moving`
// says that the slope is what cancelling left.
Pulse RecognizePulse(std::span<const float> slope, float expected_bpm, bool moving);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_PULSE_H_
