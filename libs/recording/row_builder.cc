#include "libs/recording/row_builder.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include "libs/recording/messages.h"
#include "libs/runtime/status.h"
#include "libs/text/decoder.h"

namespace oxiward::recording {
namespace {

std::string_view CellAt(const Cells& cells, size_t column) {
  return column < cells.size() ? cells[column] : std::string_view();
}

absl::Status Damaged(const std::string& what, std::string_view cell, const char* expected) {
  if (cell.empty()) return absl::DataLossError(absl::StrCat(what, " has no value"));
  return absl::DataLossError(absl::StrCat(what, " is ", text::Quote(cell), ", not ", expected));
}

// Any other letters after a number are more likely noise on the line.
bool IsValueUnit(std::string_view unit) {
  return unit.empty() || unit == "%" || unit == "counts" || unit == "LSB" || unit == "V" ||
         unit == "mV";
}

double AsThousands(const Number& number) { return std::round(number.value * 1000); }

}  // namespace

RowBuilder::RowBuilder(const ReadOptions& options)
    : channels_(options.channels),
      full_scale_(options.full_scale > 0 ? options.full_scale : std::numeric_limits<float>::max()),
      numbers_(options.channels.size()) {}

absl::Status RowBuilder::ReadTime(std::string_view cell, std::optional<double> named_unit_s,
                                  Row& row) {
  if (const std::optional<Number> number = ParseNumber(cell)) {
    if (!number->unit.empty() && !(named_unit_s = Name(number->unit).UnitS())) {
      return Damaged("the time", cell, "a time");
    }
    if (number->proves_mark != 0) decimal_mark_ = number->proves_mark;
    const char mark = number->doubtful_mark;
    // If this is wrong, the times give an impossible rate or turn back, and the file is refused.
    const bool grouped = mark != 0 && decimal_mark_ != 0 && mark != decimal_mark_;
    row.ticks = grouped ? AsThousands(*number) : number->value;
    time_style_ = {.seconds_per_tick = named_unit_s};
    return absl::OkStatus();
  }
  const absl::StatusOr<std::optional<double>> seconds = clock_.Read(cell);
  if (!seconds.ok()) return seconds.status();
  if (!seconds->has_value()) return Damaged("the time", cell, "a number or a time of day");
  row.ticks = *seconds;
  time_style_ = clock_.style();
  return absl::OkStatus();
}

absl::StatusOr<double> RowBuilder::Resolve(const Number& number, std::string_view cell,
                                           char separator) const {
  const char mark = number.doubtful_mark;
  if (mark == 0 || mark == decimal_mark_ || AsThousands(number) > full_scale_) return number.value;
  if (decimal_mark_ != 0) return AsThousands(number);
  // Where points mark thousands, spreadsheets part their cells with semicolons.
  if (mark == '.' && separator != ';') return number.value;
  return absl::InvalidArgumentError(
      absl::StrFormat("%s could be %g or %g; save the file without thousands marks",
                      text::Quote(cell), number.value, AsThousands(number)));
}

absl::Status RowBuilder::Build(const Layout& layout, const Cells& cells, char separator,
                               std::string_view monitor_time, Row& row) {
  for (size_t i = 0; i < channels_.size(); ++i) {
    const std::string_view cell = CellAt(cells, *layout.channels[i]);
    const std::optional<Number> number = ParseNumber(cell);
    if (!number || !IsValueUnit(number->unit)) {
      return Damaged(channels_[i].name, cell, "a finite number");
    }
    numbers_[i] = *number;
    if (number->proves_mark != 0) decimal_mark_ = number->proves_mark;
  }

  row.ticks.reset();
  if (layout.time || !monitor_time.empty()) {
    const std::string_view cell = layout.time ? CellAt(cells, *layout.time) : monitor_time;
    RETURN_IF_ERROR(ReadTime(cell, layout.seconds_per_tick, row));
  }
  const std::optional<Number> counter =
      layout.counter ? ParseNumber(CellAt(cells, *layout.counter)) : std::nullopt;
  row.counter.reset();
  if (counter) row.counter = counter->doubtful_mark != 0 ? AsThousands(*counter) : counter->value;

  row.values.resize(channels_.size());
  for (size_t i = 0; i < channels_.size(); ++i) {
    const absl::StatusOr<double> value =
        Resolve(numbers_[i], cells[*layout.channels[i]], separator);
    if (!value.ok()) return value.status();
    if (*value > full_scale_) return AboveFullScale(channels_[i].name, *value, full_scale_);
    if (*value < 0) ++negative_values_;
    row.values[i] = std::max(*value, 0.0);
  }
  return absl::OkStatus();
}

}  // namespace oxiward::recording
