#ifndef OXIWARD_LIBS_OXIMETRY_PULSE_GRADE_H_
#define OXIWARD_LIBS_OXIMETRY_PULSE_GRADE_H_

#include <cstdint>

#include "libs/oximetry/pulse.h"

namespace oxiward::oximetry {

// How good the positive evidence of a pulse is, worst first.
enum class Grade : uint8_t {
  kNone,
  kFair,        // Enough to go on following a pulse, while the sensor has not moved.
  kConvincing,  // Enough to believe in a new one, if it lasts.
  kClear,       // Well beyond that.
};

// Both colours see the same blood, and each has its own noise. With less correlation than this
// between them nothing is a pulse.
inline constexpr float kFairCorrelation = 0.3F;

// `correlation` is between red and IR, and `r` is their ratio in the pulse.
Grade GradePulse(const Pulse& pulse, float correlation, float r);

// From 0 to 1.
float PulseQuality(const Pulse& pulse, float correlation, float r);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_PULSE_GRADE_H_
