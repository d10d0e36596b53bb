#include "libs/wire/names.h"

#include <absl/strings/ascii.h>
#include <absl/strings/strip.h>

namespace oxiward::wire {
namespace {

// "AlarmKind" gives "alarm_kind_".
std::string PrefixOf(const google::protobuf::EnumDescriptor& type) {
  std::string prefix;
  for (const char letter : type.name()) {
    if (absl::ascii_isupper(letter) && !prefix.empty()) prefix += '_';
    prefix += absl::ascii_tolower(letter);
  }
  return prefix + '_';
}

}  // namespace

std::string SpellEnum(const google::protobuf::EnumDescriptor& type, int number) {
  const auto* value = type.FindValueByNumber(number);
  if (value == nullptr) return "unknown";
  const std::string name = absl::AsciiStrToLower(value->name());
  const absl::string_view bare = absl::StripPrefix(name, PrefixOf(type));
  return bare == "unspecified" ? "" : std::string(bare);
}

std::optional<int> ParseEnum(const google::protobuf::EnumDescriptor& type, std::string_view text) {
  const std::string wanted = absl::AsciiStrToLower(std::string(text));
  for (int i = 0; i < type.value_count(); ++i) {
    const int number = type.value(i)->number();
    if (SpellEnum(type, number) == wanted) return number;
  }
  return std::nullopt;
}

}  // namespace oxiward::wire
