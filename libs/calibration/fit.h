#ifndef OXIWARD_LIBS_CALIBRATION_FIT_H_
#define OXIWARD_LIBS_CALIBRATION_FIT_H_

#include <absl/status/statusor.h>

#include "libs/calibration/bins.h"
#include "oxiward/v1/sensor.pb.h"

// Each fit minimises the squared error in saturation, and gives a calibration that is valid, with
// pieces that meet. An error says, for the user, why these pairs allow no such curve.
namespace oxiward::calibration {

absl::StatusOr<v1::Calibration> FitLine(const Bins& data);

// One Beer-Lambert curve.
absl::StatusOr<v1::Calibration> FitOneCurve(const Bins& data);

// Beer-Lambert down to 70 %, and linear below.
absl::StatusOr<v1::Calibration> FitBreakAt70(const Bins& data);

// Two or three Beer-Lambert pieces, whichever the pairs justify, with the best breakpoints.
absl::StatusOr<v1::Calibration> FitPieces(const Bins& data);

// A cubic spline with evenly spaced knots, about 8 points apart or as many as keep it falling.
absl::StatusOr<v1::Calibration> FitSpline(const Bins& data);

// Rounds `calibration` to the digits that a fit can justify, and refuses it if it is not valid.
absl::StatusOr<v1::Calibration> FinishFit(v1::Calibration calibration);

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_FIT_H_
