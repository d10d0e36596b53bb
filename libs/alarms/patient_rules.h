#ifndef OXIWARD_LIBS_ALARMS_PATIENT_RULES_H_
#define OXIWARD_LIBS_ALARMS_PATIENT_RULES_H_

#include <array>
#include <cstdint>
#include <optional>

#include "libs/alarms/board.h"
#include "libs/alarms/dips.h"
#include "libs/alarms/limit.h"
#include "libs/alarms/recent.h"
#include "libs/alarms/settings.h"
#include "libs/oximetry/reading.h"

namespace oxiward::alarms {

// The numbers of one good reading.
struct Vitals {
  int64_t second = 0;
  float spo2_pct = 0;
  float pulse_rate_bpm = 0;
};

// Absent unless the reading has both numbers, whatever its status says.
std::optional<Vitals> VitalsOf(const oximetry::Reading& reading, int64_t second);

// Raises and ends the alarms on SpO2 and pulse rate. It is shown only good readings, which is why
// losing the signal cannot end one.
class PatientRules {
 public:
  void Judge(const Vitals& vitals, const Settings& settings, Board& board, Moment now,
             Events& events);

  // Runs the limits' delays, with no other effect.
  void Prime(const Vitals& vitals, const Settings& settings);

  // Takes over an alarm whose readings it never saw. `second` is the present.
  void Adopt(const Alarm& alarm, int64_t second);

 private:
  struct Limit;

  static std::array<Limit, 5> LimitsOf(const Vitals& vitals, const Settings& settings);
  void JudgeLimit(const Limit& limit, int64_t second, Board& board, Moment now, Events& events);
  void JudgeDips(const Vitals& vitals, int dips_per_hour, Board& board, Moment now, Events& events);

  struct Watched {
    LimitWatch watch;
    // The value when the alarm last sounded: what the nurse knew on acknowledging it.
    std::optional<float> heard;
  };
  std::array<Watched, IndexOf(Kind::kPulseHigh) + 1> limits_;
  DipCounter dips_;
  Recent<kMaxDipsPerHour> dip_starts_;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_PATIENT_RULES_H_
