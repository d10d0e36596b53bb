#include "libs/recording/clock.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <absl/strings/str_cat.h>
#include <absl/time/civil_time.h>

#include "libs/recording/cells.h"
#include "libs/text/decoder.h"

namespace oxiward::recording {
namespace {

constexpr double kHourS = 3600;
constexpr double kDayS = 24 * kHourS;

struct TimeOfDay {
  double seconds = 0;
  double turn_s = kDayS;  // When the clock starts again.
  TimeStyle::Form form = TimeStyle::Form::kTimeOfDay;
};

// Removes up to `most` digits. Absent if there are none.
std::optional<double> TakeDigits(std::string_view& text, size_t most) {
  size_t count = 0;
  double value = 0;
  while (count < std::min(most, text.size()) && IsDigit(text[count])) {
    value = value * 10 + (text[count++] - '0');
  }
  text.remove_prefix(count);
  return count > 0 ? std::optional(value) : std::nullopt;
}

bool TakeOneOf(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text[0]) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

// H:MM:SS or M:SS, then a fraction after a point, a comma or a third colon, then AM or PM.
std::optional<TimeOfDay> TakeTimeOfDay(std::string_view& text) {
  TimeOfDay time;
  int parts = 0;
  do {
    const std::optional<double> part = TakeDigits(text, parts == 0 ? 3 : 2);
    if (!part || (parts > 0 && *part > 60)) return std::nullopt;
    time.seconds = time.seconds * 60 + *part;
  } while (++parts < 3 && TakeOneOf(text, ":"));
  if (parts == 2) time = {time.seconds, kHourS, TimeStyle::Form::kTwoParts};
  if (TakeOneOf(text, ".,:")) {
    if (parts == 2) time.form = TimeStyle::Form::kMinutes;
    const size_t before = text.size();
    const double fraction = TakeDigits(text, 15).value_or(0);
    time.seconds += fraction / std::pow(10.0, static_cast<double>(before - text.size()));
  }
  text = Trim(text);
  if (text.size() >= 2 && (text[1] == 'M' || text[1] == 'm')) {
    const bool afternoon = TakeOneOf(text, "Pp");
    if (!afternoon && !TakeOneOf(text, "Aa")) return std::nullopt;
    if (parts == 2) time = {time.seconds * 60};
    time.seconds = std::fmod(time.seconds, kDayS / 2) + (afternoon ? kDayS / 2 : 0);
    text = Trim(text.substr(1));
  }
  return time;
}

// Nothing, a zone's name, +01, +0100 or +01:00.
std::optional<double> ZoneOffsetS(std::string_view text) {
  while (!text.empty() && IsLetter(text[0])) text.remove_prefix(1);
  if (text.empty()) return 0;
  const double sign = text[0] == '-' ? -1 : 1;
  if (!TakeOneOf(text, "+-")) return std::nullopt;
  const std::optional<double> hours = TakeDigits(text, 2);
  TakeOneOf(text, ":");
  const double minutes = TakeDigits(text, 2).value_or(0);
  if (!hours || !text.empty()) return std::nullopt;
  return sign * (*hours * kHourS + minutes * 60);
}

std::optional<double> YearFirstDateS(std::string_view date) {
  if (date.size() < 8 || !std::all_of(date.begin(), date.begin() + 4, IsDigit)) return std::nullopt;
  std::array<int, 3> parts{};
  for (size_t i = 0; i < parts.size(); ++i) {
    parts[i] = static_cast<int>(TakeDigits(date, i == 0 ? 4 : 2).value_or(0));
    TakeOneOf(date, "-/.");
  }
  const absl::CivilDay day(parts[0], parts[1], parts[2]);
  if (!date.empty() || day.month() != parts[1] || day.day() != parts[2]) return std::nullopt;
  return static_cast<double>(day - absl::CivilDay(1970, 1, 1)) * kDayS;
}

}  // namespace

absl::StatusOr<std::optional<double>> Clock::Read(std::string_view cell) {
  size_t start = cell.find(':');
  if (start == std::string_view::npos) return std::nullopt;
  while (start > 0 && IsDigit(cell[start - 1])) --start;
  std::string_view date = cell.substr(0, start);
  date = date.substr(0, date.find_last_not_of("T ,_-") + 1);
  std::string_view rest = cell.substr(start);
  std::optional<TimeOfDay> time = TakeTimeOfDay(rest);
  const std::optional<double> offset_s = ZoneOffsetS(rest);
  if (!time || !offset_s) return std::nullopt;
  // After a date, two parts are hours and minutes.
  if (!date.empty() && time->turn_s == kHourS) time = {time->seconds * 60, kDayS};
  style_ = {.form = time->form, .seconds_per_tick = 1};
  if (*offset_s != 0 || rest == "Z" || rest == "UTC" || rest == "GMT" || rest.ends_with('0')) {
    style_.zone_s = offset_s;
  }
  if (const std::optional<double> day_s = YearFirstDateS(date)) {
    style_.form = TimeStyle::Form::kDated;
    return *day_s + time->seconds - *offset_s;
  }

  const double step_s = time->seconds - previous_s_.value_or(time->seconds);
  const bool turned = step_s < -time->turn_s / 2;
  if (previous_s_ && date != previous_date_ && !turned) {
    return absl::InvalidArgumentError(absl::StrCat(
        "the date changes from ", text::Quote(previous_date_), " to ", text::Quote(date),
        " away from midnight; split the file there, or write dates with the year first"));
  }
  if (turned) turns_s_ += time->turn_s;
  previous_s_ = time->seconds;
  previous_date_ = date;
  return turns_s_ + time->seconds - *offset_s;
}

}  // namespace oxiward::recording
