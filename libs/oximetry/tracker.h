#ifndef OXIWARD_LIBS_OXIMETRY_TRACKER_H_
#define OXIWARD_LIBS_OXIMETRY_TRACKER_H_

#include <optional>

#include "libs/oximetry/history.h"
#include "libs/oximetry/options.h"
#include "libs/oximetry/pulse.h"
#include "libs/oximetry/pulse_grade.h"
#include "libs/oximetry/ratio_estimate.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// What one window shows.
struct Observation {
  Pulse pulse;
  Grade grade = Grade::kNone;
  float correlation = 0;  // Between red and IR.
  float kept_share = 1;   // Of IR's power, once motion is cancelled.
  Estimate r;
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
  void Accept(const Observation& observation);
  void Skip();

  // Absent while the recent seconds do not pin R down.
  std::optional<Vitals> Average(int averaging_s) const;

 private:
  struct Second {
    Estimate r;
    Estimate rate_bpm;
    Estimate size_pct;
  };

  Estimate Mean(Estimate Second::*field, size_t seconds, float wanted_weight) const;

  History<Second, kMaxAveragingS> seconds_;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_TRACKER_H_
