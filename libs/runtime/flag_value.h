#ifndef OXIWARD_LIBS_RUNTIME_FLAG_VALUE_H_
#define OXIWARD_LIBS_RUNTIME_FLAG_VALUE_H_

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/time/time.h>

namespace oxiward::runtime {

// "90d", "72h", "10m", "1h30m", "1.5s" or "0". Never negative or infinite.
absl::StatusOr<absl::Duration> ParseDuration(std::string_view text);
// The shortest form that ParseDuration reads back.
std::string FormatDuration(absl::Duration duration);
// RFC 3339, or a date with an optional time of day, which is then in the machine's time zone.
absl::StatusOr<absl::Time> ParseTime(std::string_view text);

// How Flags reaches a variable of any type.
struct FlagValue {
  // Called once, or for a list once for each item. The error says what was expected.
  std::function<absl::Status(const std::string&)> store;
  // Empties a list of its default. Null for anything else.
  std::function<void()> clear;
  std::string type_name;
  std::string default_text;
  bool is_switch = false;
  bool is_duration = false;
};

FlagValue BindFlag(bool* value);
FlagValue BindFlag(double* value);
FlagValue BindFlag(float* value);
FlagValue BindFlag(std::string* value);
FlagValue BindFlag(std::filesystem::path* value);
FlagValue BindFlag(absl::Duration* value);
FlagValue BindFlag(absl::Time* value);

template <typename T, typename = std::enable_if_t<std::is_integral_v<T>>>
FlagValue BindFlag(T* value) {
  const auto store = [value](const std::string& text) {
    std::conditional_t<std::is_signed_v<T>, int64_t, uint64_t> wide = 0;
    if (!absl::SimpleAtoi(text, &wide) || wide != static_cast<T>(wide)) {
      return absl::InvalidArgumentError(std::is_signed_v<T> ? "expected a whole number"
                                                            : "expected a whole number, 0 or more");
    }
    *value = static_cast<T>(wide);
    return absl::OkStatus();
  };
  return {.store = store, .type_name = "N", .default_text = *value ? absl::StrCat(*value) : ""};
}

template <typename T>
FlagValue BindFlag(std::optional<T>* value) {
  T example{};
  FlagValue bound = BindFlag(&example);
  bound.default_text.clear();
  bound.store = [value](const std::string& text) {
    return BindFlag(&value->emplace()).store(text);
  };
  return bound;
}

template <typename T>
FlagValue BindFlag(std::vector<T>* values) {
  T example{};
  FlagValue bound = BindFlag(&example);
  bound.default_text.clear();
  for (T& value : *values) {
    absl::StrAppend(&bound.default_text, &value == values->data() ? "" : ",",
                    BindFlag(&value).default_text);
  }
  bound.clear = [values] { values->clear(); };
  bound.store = [values](const std::string& text) {
    return BindFlag(&values->emplace_back()).store(text);
  };
  return bound;
}

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_FLAG_VALUE_H_
