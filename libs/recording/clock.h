#ifndef OXIWARD_LIBS_RECORDING_CLOCK_H_
#define OXIWARD_LIBS_RECORDING_CLOCK_H_

#include <optional>
#include <string>
#include <string_view>

#include <absl/status/statusor.h>

#include "libs/recording/time_style.h"

namespace oxiward::recording {

// Reads a file's times of day, with or without dates and zones, as seconds that run on through
// midnight. They are Unix time if the dates have the year first. Any other date is only watched
// for a change, so whether 01/02 is in January or February never has to be guessed.
class Clock {
 public:
  // Absent if `cell` holds no time of day. An error if the date jumps and its order is unknown.
  absl::StatusOr<std::optional<double>> Read(std::string_view cell);

  // Of the last time that was read.
  const TimeStyle& style() const { return style_; }

 private:
  TimeStyle style_;
  std::optional<double> previous_s_;
  double turns_s_ = 0;  // Midnights passed, or hours for a clock that shows only minutes.
  std::string previous_date_;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_CLOCK_H_
