#ifndef OXIWARD_LIBS_RECORDING_TIMELINE_H_
#define OXIWARD_LIBS_RECORDING_TIMELINE_H_

#include <cstdint>
#include <optional>
#include <vector>

#include <absl/status/status.h>

#include "libs/recording/grid.h"
#include "libs/recording/line_parser.h"

namespace oxiward::recording {

// Gives each row its time, and passes it to a grid. One garbled time can look like a gap of days,
// so a jump is believed only once the next row bears it out.
class Timeline {
 public:
  // With no `seconds_per_tick`, rows are timed by their order, and by their counter if `counted`.
  Timeline(Grid& grid, double rate_hz, std::optional<double> seconds_per_tick, bool counted)
      : grid_(grid), rate_hz_(rate_hz), seconds_per_tick_(seconds_per_tick), counted_(counted) {}

  // Refuses times that go back, stand still or jump by over a day.
  absl::Status Push(const Row& row, int64_t line);
  absl::Status Finish();

  // Rows that were dropped for a garbled or missing time, and the line of the first.
  int64_t dropped() const { return dropped_; }
  int64_t first_dropped_line() const { return first_dropped_line_; }

 private:
  struct TimedRow {
    double time_s = 0;
    std::vector<double> values;
    int64_t line = 0;
  };

  double TimeOf(const Row& row);
  absl::Status Believe(double time_s, const std::vector<double>& values, int64_t line);
  void Drop(int64_t line);

  Grid& grid_;
  double rate_hz_;
  std::optional<double> seconds_per_tick_;
  bool counted_;

  double rows_ = -1;
  std::optional<double> last_count_;
  double wrapped_ = 0;  // Added to a count or a clock that has run over.

  std::optional<double> believed_s_;
  double standing_rows_ = 0;
  std::optional<TimedRow> doubted_;
  int64_t dropped_ = 0;
  int64_t first_dropped_line_ = 0;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_TIMELINE_H_
