#ifndef OXIWARD_LIBS_SENSOR_PROBE_SPACES_H_
#define OXIWARD_LIBS_SENSOR_PROBE_SPACES_H_

#include <absl/status/statusor.h>

#include "libs/oximetry/sensor.h"
#include "oxiward/v1/sensor.pb.h"

namespace oxiward::sensor {

// In each of the two spaces.
inline constexpr int kMaxBoxes = 32;

// Refuses the spaces of a sensor with two wavelengths, and an off box that rests on red and IR
// alone: there a ratio near 1 is also a patient at about 80 %.
// REQUIRES: `record` has probe spaces.
absl::StatusOr<oximetry::RatioSpaces> ToSpaces(const v1::SensorRecord& record);

}  // namespace oxiward::sensor

#endif  // OXIWARD_LIBS_SENSOR_PROBE_SPACES_H_
