#include "libs/runtime/flag_value.h"

#include <cmath>
#include <limits>

#include <absl/strings/ascii.h>

#include "libs/runtime/status.h"

namespace oxiward::runtime {
namespace {

constexpr absl::Duration kDay = absl::Hours(24);

template <typename T, typename Parse>
FlagValue BindParsed(T* value, Parse parse, const std::string& type_name,
                     const std::string& default_text) {
  const auto store = [value, parse](const std::string& text) -> absl::Status {
    ASSIGN_OR_RETURN(*value, parse(text));
    return absl::OkStatus();
  };
  return {.store = store, .type_name = type_name, .default_text = default_text};
}

template <typename Number>
absl::StatusOr<Number> ParseNumber(const std::string& text) {
  double number = 0;
  if (absl::SimpleAtod(text, &number) && std::abs(number) <= std::numeric_limits<Number>::max()) {
    return static_cast<Number>(number);
  }
  return absl::InvalidArgumentError("expected a number, such as 62.5");
}

absl::StatusOr<bool> ParseSwitch(const std::string& text) {
  const std::string word = absl::AsciiStrToLower(text);
  if (word == "on" || word == "off") return word == "on";
  if (bool value = false; absl::SimpleAtob(word, &value)) return value;
  return absl::InvalidArgumentError("expected true or false");
}

absl::StatusOr<std::string> KeepText(const std::string& text) { return text; }

}  // namespace

absl::StatusOr<absl::Duration> ParseDuration(std::string_view text) {
  std::string rest(text);
  double days = 0;
  bool valid = !rest.empty() && absl::ascii_isdigit(rest[0]);
  // Abseil knows every unit but the day.
  if (const size_t mark = rest.find('d'); mark != std::string::npos) {
    valid = valid && absl::SimpleAtod(rest.substr(0, mark), &days);
    rest = "0s" + rest.substr(mark + 1);
  }
  absl::Duration duration;
  valid = valid && absl::ParseDuration(rest, &duration);
  duration += days * kDay;
  if (valid && duration < absl::InfiniteDuration()) return duration;
  return absl::InvalidArgumentError("expected a length of time, such as 30s, 10m, 72h or 90d");
}

std::string FormatDuration(absl::Duration duration) {
  // Wards count up to 96 hours in hours.
  if (duration > 4 * kDay && duration % kDay == absl::ZeroDuration()) {
    return absl::StrCat(duration / kDay, "d");
  }
  return absl::FormatDuration(duration);
}

absl::StatusOr<absl::Time> ParseTime(std::string_view text) {
  std::string spelled(text);
  constexpr size_t kDateLength = sizeof "2026-01-31" - 1;
  if (spelled.size() > kDateLength && spelled[kDateLength] == ' ') spelled[kDateLength] = 'T';
  for (const char* format : {"%E4Y-%m-%d%ET%H:%M:%E*S%Ez", "%E4Y-%m-%d%ET%H:%M%Ez",
                             "%E4Y-%m-%d%ET%H:%M:%E*S", "%E4Y-%m-%d%ET%H:%M", "%E4Y-%m-%d"}) {
    absl::Time time;
    if (absl::ParseTime(format, spelled, absl::LocalTimeZone(), &time, nullptr) &&
        time != absl::InfiniteFuture() && time != absl::InfinitePast()) {
      return time;
    }
  }
  return absl::InvalidArgumentError(
      "expected a time, such as 2026-01-31T22:00:00Z or, in local time, \"2026-01-31 22:00\"");
}

FlagValue BindFlag(bool* value) {
  FlagValue bound = BindParsed(value, ParseSwitch, "", "");
  bound.is_switch = true;
  return bound;
}

FlagValue BindFlag(double* value) {
  return BindParsed(value, ParseNumber<double>, "N", *value == 0 ? "" : absl::StrCat(*value));
}

FlagValue BindFlag(float* value) {
  return BindParsed(value, ParseNumber<float>, "N", *value == 0 ? "" : absl::StrCat(*value));
}

FlagValue BindFlag(std::string* value) { return BindParsed(value, KeepText, "TEXT", *value); }

FlagValue BindFlag(std::filesystem::path* value) {
  return BindParsed(value, KeepText, "PATH", value->string());
}

FlagValue BindFlag(absl::Duration* value) {
  const bool has_default = *value > absl::ZeroDuration() && *value < absl::InfiniteDuration();
  FlagValue bound = BindParsed(
      value, [](const std::string& text) { return runtime::ParseDuration(text); }, "DURATION",
      has_default ? runtime::FormatDuration(*value) : "");
  bound.is_duration = true;
  return bound;
}

FlagValue BindFlag(absl::Time* value) {
  return BindParsed(
      value, [](const std::string& text) { return runtime::ParseTime(text); }, "TIME", "");
}

}  // namespace oxiward::runtime
