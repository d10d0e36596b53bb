#ifndef OXIWARD_LIBS_SENSOR_CALIBRATION_H_
#define OXIWARD_LIBS_SENSOR_CALIBRATION_H_

#include <cstddef>

#include <absl/status/statusor.h>

#include "libs/oximetry/curve.h"
#include "oxiward/v1/sensor.pb.h"

namespace oxiward::sensor {

inline constexpr int kMaxPieces = 64;
inline constexpr int kMaxKnots = 256;
inline constexpr int kMaxCoefficients = 12;

// The knots that a spline with only `r`, or only `spo2`, leaves unsaid. Stored in sensors: fixed.
inline constexpr double kFirstPresetSpo2 = 100;
inline constexpr double kPresetSpo2Step = -5;
inline constexpr double kFirstPresetR = 0.4;
inline constexpr double kPresetRStep = 0.2;

// OK if every formula and breakpoint is there. Otherwise FailedPrecondition, with what is missing.
absl::Status CheckWhole(const v1::Calibration& calibration);

// Refuses a whole curve that ToCurve would, and a partial one with a piece that is wrong by itself.
absl::Status CheckPartial(const v1::Calibration& calibration);

// Errors name the piece.
absl::StatusOr<oximetry::Curve> ToCurve(const v1::Calibration& calibration);

// Rounds every number to `digits` significant digits.
void RoundNumbers(int digits, v1::Calibration& calibration);

}  // namespace oxiward::sensor

#endif  // OXIWARD_LIBS_SENSOR_CALIBRATION_H_
