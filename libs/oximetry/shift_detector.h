#ifndef OXIWARD_LIBS_OXIMETRY_SHIFT_DETECTOR_H_
#define OXIWARD_LIBS_OXIMETRY_SHIFT_DETECTOR_H_

#include <cstdint>

#include "libs/oximetry/front_end.h"
#include "libs/oximetry/history.h"

namespace oxiward::oximetry {

// What the light says about the sensor's place, mildest first.
enum class Shift : uint8_t {
  kNone,
  kSlip,      // A jolt, or a new level: a slip, a movement, or a gain that was not announced.
  kUpheaval,  // The light swung further than blood can swing it: the sensor is being moved.
};

// Whether the level of either colour differs by more than blood volume alone explains.
bool LevelsDiffer(const Light& a, const Light& b);

// Notices the sensor moving against the skin, or away from it.
class ShiftDetector {
 public:
  // Takes each second's light.
  Shift Update(const Light& light);

 private:
  History<Light, 8> seconds_;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_SHIFT_DETECTOR_H_
