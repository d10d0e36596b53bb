#include <map>

#include <absl/strings/str_replace.h>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/table.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"
#include "libs/wire/names.h"

namespace oxiward::cli {
namespace {

using google::protobuf::FieldDescriptor;

// By the names of v1::Settings' fields. A field that has no line here still gets its flag.
const std::map<std::string, std::string>& SettingsHelp() {
  static const auto* const help = new std::map<std::string, std::string>{
      {"profile", "Another profile first resets the rest"},
      {"desaturation_limit", "The SpO2 under which the alarm is high"},
      {"spo2_low_limit", "The lowest SpO2 with no alarm"},
      {"spo2_high_limit", "The highest SpO2 with no alarm; 0 is off"},
      {"pulse_low_limit", "The lowest pulse rate with no alarm"},
      {"pulse_high_limit", "The highest pulse rate with no alarm"},
      {"desaturation_delay_s", "Seconds under the desaturation limit before it alarms"},
      {"spo2_delay_s", "Seconds past an SpO2 limit before it alarms"},
      {"pulse_delay_s", "Seconds past a pulse limit before it alarms"},
      {"depth_time", "In place of that delay, points times seconds: 10, 25, 50 or 100; 0 is off"},
      {"dips_per_hour", "The dips within an hour that alarm; 0 is off"},
      {"averaging_s", "Seconds of averaging, 2 to 16"},
      {"sensitivity", "How weak a pulse is still measured"},
      {"normal_floor", "The signal strength, in percent, under which the sensor is off"},
      {"high_floor", "The same, at high sensitivity"}};
  return *help;
}

// What the user gave for one field.
struct SettingFlag {
  const FieldDescriptor* field = nullptr;
  std::string word;
  std::optional<float> number;
  std::optional<uint32_t> count;
};

std::string SettingName(const FieldDescriptor& field) {
  return absl::StrReplaceAll(field.name(), {{"_", "-"}});
}

void AddSettingFlag(runtime::Flags& command, SettingFlag& flag) {
  const std::string name = "--" + SettingName(*flag.field);
  const auto known = SettingsHelp().find(flag.field->name());
  const std::string help = known == SettingsHelp().end() ? "" : known->second;
  if (const auto* type = flag.field->enum_type()) {
    std::vector<std::string> words;
    // The first value is the unspecified one.
    for (int i = 1; i < type->value_count(); ++i)
      words.push_back(wire::SpellEnum(*type, type->value(i)->number()));
    command.Add(name, &flag.word, help).OneOf(words);
  } else if (flag.field->cpp_type() == FieldDescriptor::CPPTYPE_FLOAT) {
    command.Add(name, &flag.number, help);
  } else {
    command.Add(name, &flag.count, help);
  }
}

v1::Settings SettingsFrom(const std::vector<SettingFlag>& flags) {
  v1::Settings changes;
  const auto& access = *v1::Settings::GetReflection();
  for (const SettingFlag& flag : flags) {
    if (flag.number) access.SetFloat(&changes, flag.field, *flag.number);
    if (flag.count) access.SetUInt32(&changes, flag.field, *flag.count);
    if (!flag.word.empty()) {
      access.SetEnumValue(&changes, flag.field,
                          *wire::ParseEnum(*flag.field->enum_type(), flag.word));
    }
  }
  return changes;
}

std::string SettingValue(const v1::Settings& settings, const FieldDescriptor& field) {
  const auto& access = *v1::Settings::GetReflection();
  if (const auto* type = field.enum_type())
    return wire::SpellEnum(*type, access.GetEnumValue(settings, &field));
  return field.cpp_type() == FieldDescriptor::CPPTYPE_FLOAT
             ? absl::StrCat(access.GetFloat(settings, &field))
             : absl::StrCat(access.GetUInt32(settings, &field));
}

}  // namespace

void AddSettings(runtime::Flags& oxiward) {
  runtime::Flags& command = oxiward.Subcommand("settings", "Show or change a bed's alarm settings");
  auto& request = command.Make<v1::UpdateSettingsRequest>();
  auto& flags = command.Make<std::vector<SettingFlag>>();
  auto& csv = command.Make<bool>();
  AddBedFlag(command, request.mutable_bed()).Required();
  flags.resize(v1::Settings::descriptor()->field_count());
  for (int i = 0; i < v1::Settings::descriptor()->field_count(); ++i) {
    flags[i].field = v1::Settings::descriptor()->field(i);
    AddSettingFlag(command, flags[i]);
  }
  AddCsvFlag(command, &csv);
  OnRunWithStation(command, [&](const client::Station& station) -> absl::Status {
    RETURN_IF_ERROR(wire::CheckBedId(request.bed()));
    *request.mutable_settings() = SettingsFrom(flags);
    const bool only_show = request.settings().ByteSizeLong() == 0;
    ASSIGN_OR_RETURN(const v1::Bed bed, only_show ? FetchBed(station, request.bed())
                                                  : station.UpdateSettings(request));
    Table table({"setting", "value"});
    for (const SettingFlag& flag : flags) {
      table.Add({SettingName(*flag.field), SettingValue(bed.settings(), *flag.field)});
    }
    table.Print(csv);
    return absl::OkStatus();
  });
}

}  // namespace oxiward::cli
