#ifndef OXIWARD_LIBS_ALARMS_TUNER_H_
#define OXIWARD_LIBS_ALARMS_TUNER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "libs/alarms/board.h"
#include "libs/alarms/patient_rules.h"
#include "libs/alarms/settings.h"
#include "libs/oximetry/reading.h"

namespace oxiward::alarms {

// Runs one trend under several choices of settings, and compares each with the first. It covers the
// alarms that settings move: those on SpO2 and pulse rate.
class Tuner {
 public:
  struct Outcome {
    int alarms = 0;
    int64_t alarm_s = 0;  // How long their conditions held, in all.
    // The first choice's alarms during which this choice had none.
    int missed = 0;
    // For the rest, how much later this choice alarmed. Negative is sooner.
    std::optional<int64_t> median_later_s;
    std::optional<int64_t> most_later_s;
  };

  // REQUIRES: at least one choice, and that Check accepts each.
  explicit Tuner(std::span<const Settings> choices);

  // REQUIRES: a later second than the last. Seconds may be missing.
  void Add(const oximetry::Reading& reading);

  Outcome Result(size_t choice, Kind kind) const;
  int64_t seconds_with_numbers() const { return seconds_with_numbers_; }

 private:
  // The seconds in which an alarm's condition held, both included.
  struct Episode {
    int64_t first = 0;
    int64_t last = 0;
  };
  struct Trial {
    Settings settings;
    PatientRules rules;
    Board board;
    std::array<std::vector<Episode>, kKinds.size()> episodes;
  };

  std::vector<Trial> trials_;
  Events events_;
  int64_t seconds_with_numbers_ = 0;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_TUNER_H_
