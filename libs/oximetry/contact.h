#ifndef OXIWARD_LIBS_OXIMETRY_CONTACT_H_
#define OXIWARD_LIBS_OXIMETRY_CONTACT_H_

#include "libs/oximetry/front_end.h"
#include "libs/oximetry/probe_off_rule.h"
#include "libs/oximetry/pulse_grade.h"
#include "libs/oximetry/ratio_spaces.h"
#include "libs/oximetry/reading.h"
#include "libs/oximetry/shift_detector.h"

namespace oxiward::oximetry {

// All that is known about one second.
struct Findings {
  Light light;
  Shift shift = Shift::kNone;
  Grade grade = Grade::kNone;
  RuleVerdict rule = RuleVerdict::kNoObjection;
  Space space = Space::kDoubtful;
  float strength_pct = 0;  // The median signal strength.
  float pulse_size_pct = 0;
};

struct Verdict {
  Status status = Status::kSearching;
  Reason reason = Reason::kNone;

  bool operator==(const Verdict&) const = default;
};

// Decides, second by second, whether the sensor is on a pulse, and if not, why not.
//
// The sensor starts as not on the patient, and only a convincing pulse changes that. When a pulse
// goes, what the light did tells a sensor that left from a heart that stopped or a limb that moves.
class Contact {
 public:
  // kOk means that there is a pulse to measure.
  Verdict Update(const Findings& findings);

  // After a gap a pulse has to be proved again, and a sensor that was off is still off.
  void Interrupt();

  // Whether the last second's own evidence was believed, and kOk not just held over.
  bool pulse_is_fresh() const { return since_pulse_s_ == 0; }

 private:
  static constexpr int kLongAgoS = 3600;

  bool Believes(const Findings& findings);
  Verdict WithPulse(const Findings& findings);
  Verdict WithoutPulse(const Findings& findings) const;
  Verdict InPlaceWithoutPulse(const Findings& findings) const;

  // A pulse has been believed, and the sensor has not moved since.
  bool in_place_ = false;
  int proof_ = 0;        // The recent evidence for a new pulse.
  int credit_s_ = 0;     // How much longer fair evidence will do.
  int pulse_run_s_ = 0;  // How long this pulse has been convincing, as far as it matters.
  int since_pulse_s_ = 0;
  int since_shift_s_ = kLongAgoS;
  int since_upheaval_s_ = kLongAgoS;
  // As they were at the last convincing pulse.
  Light pulse_light_;
  float pulse_size_pct_ = 0;
  Verdict last_;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_CONTACT_H_
