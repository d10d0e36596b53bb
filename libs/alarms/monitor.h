#ifndef OXIWARD_LIBS_ALARMS_MONITOR_H_
#define OXIWARD_LIBS_ALARMS_MONITOR_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <absl/time/time.h>

#include "libs/alarms/alarm.h"
#include "libs/alarms/board.h"
#include "libs/alarms/fresh.h"
#include "libs/alarms/kinds.h"
#include "libs/alarms/patient_rules.h"
#include "libs/alarms/settings.h"
#include "libs/oximetry/reading.h"

namespace oxiward::alarms {

// Numbered as in the protocol.
enum class Monitoring : uint8_t { kIdle = 1, kActive = 2, kStandby = 3 };

inline constexpr absl::Duration kMaxStandby = absl::Hours(12);

// Decides one bed's alarms, by the rules of docs/alarms.md. It starts idle.
//
// Delays count readings, one a second of signal, so a fast replay raises the same alarms. Pauses,
// escalation, standby and silence go by `now`, which must never run backward. Each method appends
// its events to `events`; an event with revision 1 is a new alarm, for the caller to give an id.
// It allocates nothing itself. Not thread-safe.
class Monitor {
 public:
  // Here and in SetSettings, REQUIRES: Check(settings) is OK.
  explicit Monitor(const Settings& settings = {}) : settings_(settings) {}

  // The edge is alive. Starts monitoring an idle bed.
  void OnBlock(Moment now, Events& events);
  // The next second of signal. It counts as a block too.
  void OnReading(const oximetry::Reading& reading, Moment now, Events& events);
  // A second from before the next reading that this monitor has not been given, such as one of a
  // warm-up. It counts toward the delays, and raises and ends nothing.
  void Prime(const oximetry::Reading& reading);
  // Call at least once a second, whether or not anything arrives.
  void Tick(Moment now, Events& events);

  // Returns false if that changes nothing: there is no such alarm, or it is already paused. Only a
  // latched alarm is ended by it. To end one whose signal is lost, use Standby or Discharge.
  bool Acknowledge(Kind kind, Moment now, Events& events);
  // Switching an alarm off ends it. A moved limit takes effect with the next good reading.
  void SetSettings(const Settings& settings, Moment now, Events& events);
  // A fault of the system that concerns this bed alone, such as two edges claiming it.
  void SetSystemFault(bool faulty, Moment now, Events& events);

  // Starts monitoring, so that silence is an alarm, and ends standby. Alarms stay: the patient
  // may have been on the sensor before anybody typed a name.
  void Admit(Moment now, Events& events);
  // Clears all alarms and raises none for `duration`, cut to kMaxStandby. Zero resumes.
  void Standby(absl::Duration duration, Moment now, Events& events);
  void Resume(Moment now, Events& events);
  // Clears all alarms and resets the settings. The bed is idle until blocks come again.
  void Discharge(Moment now, Events& events);

  // Replaces all but the settings with what an earlier process knew, without events. Each alarm's
  // `since` must be on this clock. A physiological alarm then ends only by good readings or a
  // person, and a system fault at the next Tick unless SetSystemFault renews it.
  void Restore(std::span<const Alarm> alarms, bool monitored, absl::Duration standby_left,
               Moment now);
  // Takes in one more such alarm. Returns false, and the caller should clear the alarm, if the bed
  // has one of its kind or is in standby.
  bool Adopt(const Alarm& alarm, Moment now);
  // Takes a later word on an alarm that the bed has. REQUIRES: it is not cleared.
  void Readopt(const Alarm& alarm, Moment now);

  const Settings& settings() const { return settings_; }
  Monitoring monitoring() const;
  // Whether the bed is active, or will be when its standby ends. Store this for Restore.
  bool monitored() const { return monitored_; }
  // Zero unless in standby.
  absl::Duration standby_left(Moment now) const;
  // The latest reading, unless it is too old to show.
  std::optional<oximetry::Reading> reading(Moment now) const { return reading_.Get(now); }

  // Null if the bed has no such alarm. Valid until the next call of a method that is not const.
  const Alarm* Find(Kind kind) const { return board_.Find(kind); }
  // The alarms that are not cleared, in the order of kKinds.
  std::vector<Alarm> Active() const;
  // Whether the alarm's condition holds, as opposed to its being absent or only latched.
  bool Holds(Kind kind) const { return board_.Holds(kind); }

 private:
  // What is known of the signal since monitoring last started.
  struct Signal {
    Moment last_block;
    Moment last_good;
    std::optional<Moment> back_since;  // When blocks returned to an offline bed.
    int64_t second = 0;
    int64_t good_run = 0;      // Readings in a row with numbers.
    int64_t withheld_run = 0;  // Readings in a row without.
    // Readings since the pipeline last said so.
    int64_t since_probe_off = 0;
    int64_t since_sensor_fault = 0;
    oximetry::Reason reason = oximetry::Reason::kNone;  // Of the latest poor signal.
  };

  void StartAfresh(Moment now);
  void StartMonitoring(Moment now);
  void ClearAll(Moment now, Events& events);
  void EndStandbyIfDue(Moment now, Events& events);
  void NoteBlock(Moment now, Events& events);
  void JudgeSensor(Kind kind, bool said, int64_t& since_said, const oximetry::Reading& reading,
                   Moment now, Events& events);
  void JudgePoorSignal(Moment now, Events& events);
  void JudgeSystemFault(Moment now, Events& events);

  Settings settings_;
  bool monitored_ = false;
  std::optional<Moment> standby_until_;
  bool system_fault_ = false;
  Fresh<oximetry::Reading> reading_;
  Signal signal_;
  PatientRules patient_;
  Board board_;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_MONITOR_H_
