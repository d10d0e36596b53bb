#ifndef OXIWARD_LIBS_WIRE_NAMES_H_
#define OXIWARD_LIBS_WIRE_NAMES_H_

#include <optional>
#include <string>
#include <string_view>

#include <google/protobuf/descriptor.h>
#include <google/protobuf/generated_enum_reflection.h>

namespace oxiward::wire {

// The public spelling of an enum's value: ALARM_KIND_PROBE_OFF is "probe_off". An unspecified value
// is "", and one from a later release is "unknown".
std::string SpellEnum(const google::protobuf::EnumDescriptor& type, int number);
std::optional<int> ParseEnum(const google::protobuf::EnumDescriptor& type, std::string_view text);

template <typename Enum>
std::string Spell(Enum value) {
  return SpellEnum(*google::protobuf::GetEnumDescriptor<Enum>(), value);
}

// The inverse of Spell, ignoring letter case.
template <typename Enum>
std::optional<Enum> Parse(std::string_view text) {
  const auto number = ParseEnum(*google::protobuf::GetEnumDescriptor<Enum>(), text);
  return number ? std::optional(static_cast<Enum>(*number)) : std::nullopt;
}

}  // namespace oxiward::wire

#endif  // OXIWARD_LIBS_WIRE_NAMES_H_
