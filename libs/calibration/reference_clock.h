#ifndef OXIWARD_LIBS_CALIBRATION_REFERENCE_CLOCK_H_
#define OXIWARD_LIBS_CALIBRATION_REFERENCE_CLOCK_H_

#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/calibration/measure.h"
#include "libs/recording/time_style.h"

namespace oxiward::calibration {

// Puts a reference's times on a recording.
struct Alignment {
  double seconds_per_tick = 1;
  double origin_s = 0;  // The recording's start, on the reference's clock.
  std::string doubt;    // For the user, if the times could have meant something else.

  double SecondsIn(double ticks) const { return ticks * seconds_per_tick - origin_s; }
};

// Refuses times that miss the recording, or that fall on it in two ways. REQUIRES: some `ticks`.
absl::StatusOr<Alignment> Align(const std::vector<double>& ticks, const recording::TimeStyle& style,
                                const Measured& measured, double delay_s);

// The recording's start, for a reader of its own times whose first is `first_s`. That reader has
// not seen a midnight that came before.
double StartBefore(double first_s, const Measured& measured);

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_REFERENCE_CLOCK_H_
