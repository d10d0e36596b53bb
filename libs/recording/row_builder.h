#ifndef OXIWARD_LIBS_RECORDING_ROW_BUILDER_H_
#define OXIWARD_LIBS_RECORDING_ROW_BUILDER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/recording/cells.h"
#include "libs/recording/clock.h"
#include "libs/recording/columns.h"
#include "libs/recording/line_parser.h"
#include "libs/recording/number.h"

namespace oxiward::recording {

// Turns a line's cells into a row, and remembers how its file spells numbers and times.
class RowBuilder {
 public:
  explicit RowBuilder(const ReadOptions& options);

  // The error DataLoss means that this line is damaged; any other, that the file must be refused.
  // `monitor_time` serves if the layout has no time. `separator` is 0 for labelled values.
  // REQUIRES: a whole layout.
  absl::Status Build(const Layout& layout, const Cells& cells, char separator,
                     std::string_view monitor_time, Row& row);

  const TimeStyle& time_style() const { return time_style_; }
  // Noise about zero in a dark sensor gives these. They are read as zero.
  int64_t negative_values() const { return negative_values_; }

 private:
  absl::Status ReadTime(std::string_view cell, std::optional<double> named_unit_s, Row& row);
  absl::StatusOr<double> Resolve(const Number& number, std::string_view cell, char separator) const;

  std::vector<ReadOptions::Channel> channels_;
  double full_scale_;
  std::vector<Number> numbers_;
  Clock clock_;
  char decimal_mark_ = 0;
  TimeStyle time_style_;
  int64_t negative_values_ = 0;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_ROW_BUILDER_H_
