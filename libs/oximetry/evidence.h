#ifndef OXIWARD_LIBS_OXIMETRY_EVIDENCE_H_
#define OXIWARD_LIBS_OXIMETRY_EVIDENCE_H_

#include <array>
#include <cstdint>
#include <optional>

#include "libs/oximetry/sensor.h"

namespace oxiward::oximetry {

// The measurements behind one reading, for reports and for the tools that build sensor records.
struct Evidence {
  int64_t second = 0;
  // False until there is a block of signal to judge. The fields below then mean nothing.
  bool measured = false;

  float signal_strength_pct = 0;  // IR peak-to-peak over DC.
  float pulse_rate_density = 0;   // The share of the time taken by accepted pulses, 0 to 1.
  float energy_ratio = 0;         // The share of the spectrum's peaks at the pulse's harmonics.
  float skew = 0;                 // Of the slope of absorbance, -1 to 1. A pulse's is positive.
  float correlation = 0;          // Between red and IR, -1 to 1.

  // The averaged ratio of red to IR modulation. Present whenever a pulse is being measured, with or
  // without a curve.
  std::optional<float> r;
  // Each channel's AC over DC, in the sensor's order, with or without a pulse. The ratio spaces
  // are judged on exactly these.
  std::array<float, kMaxChannels> modulation_pct = {};
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_EVIDENCE_H_
