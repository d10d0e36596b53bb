#ifndef OXIWARD_LIBS_OXIMETRY_JUDGE_H_
#define OXIWARD_LIBS_OXIMETRY_JUDGE_H_

#include "libs/oximetry/contact.h"
#include "libs/oximetry/evidence.h"
#include "libs/oximetry/front_end.h"
#include "libs/oximetry/options.h"
#include "libs/oximetry/probe_off_rule.h"
#include "libs/oximetry/reading.h"
#include "libs/oximetry/sensor.h"
#include "libs/oximetry/shift_detector.h"
#include "libs/oximetry/tracker.h"

namespace oxiward::oximetry {

// All the work that is done for each second: gathers the evidence, and makes the reading.
class Judge {
 public:
  // Ends the front end's second. Leaves `second` for the caller to set. `evidence` may be null.
  Reading Conclude(FrontEnd& front_end, const Sensor& sensor, const Options& options,
                   Evidence* evidence);

  // Starts afresh after a gap.
  void Interrupt();

 private:
  Observation Observe(const FrontEnd& front_end, const Light& light) const;
  void ApplyRule(FrontEnd& front_end, const Pulse& pulse, const Sensor& sensor,
                 const Options& options, Findings& findings);

  ShiftDetector shifts_;
  TimeFuse fuse_;
  Tracker tracker_;
  Contact contact_;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_JUDGE_H_
