#ifndef OXIWARD_LIBS_OXIMETRY_TRACKER_H_
#define OXIWARD_LIBS_OXIMETRY_TRACKER_H_

#include <optional>

#include "libs/oximetry/canceller.h"
#include "libs/oximetry/history.h"
#include "libs/oximetry/options.h"
#include "libs/oximetry/pulse.h"
#include "libs/oximetry/pulse_grade.h"
#include "libs/oximetry/ratio_meter.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// What one window shows.
struct Observation {
  Pulse pulse;
  Grade grade = Grade::kNone;
  float correlation = 0;  // Between red and IR.
  // The R for which motion was cancelled, and Canceller::Leak and KeptShare of it.
  float r = 0;
  float leak = 0;
  float kept_share = 1;
};

struct Vitals {
  float r = 0;
  float rate_bpm = 0;
  float size_pct = 0;
};

// Follows one pulse from second to second, through motion, and averages its measurements.
class Tracker {
 public:
  // Looks for the pulse that is being followed, and failing that for any other.
  Observation Observe(const Window& window) const;

  // Each second gets one of these two: it is measured, or it passes unmeasured.
  void Accept(const Window& window, const Observation& seen);
  void Skip();

  // Absent while the recent seconds do not pin R down.
  std::optional<Vitals> Average(int averaging_s) const;

 private:
  Observation ObserveAt(const Canceller& canceller, float r, float correlation) const;
  // The two steps of the filter for `r_`.
  void Age(float drift);
  void Fold(const Estimate& frame);

  Estimate r_;  // A Kalman filter's state: it leans on the past as far as the present is doubtful.
  // For each second; without weight where it was not measured.
  History<Estimate, kMaxAveragingS> rs_;
  History<Estimate, kMaxAveragingS> rates_;
  float rate_bpm_ = 0;
  float size_pct_ = 0;
  float sure_size_pct_ = 0;   // When the pulse was last convincing.
  float still_size_pct_ = 0;  // When it was also free of motion.
  float trend_ = 0;           // The recent frames' departures from `r_`, in standard errors.
  int skipped_s_ = 0;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_TRACKER_H_
