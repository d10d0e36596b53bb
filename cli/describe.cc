#include "cli/describe.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include "libs/runtime/text.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"

namespace oxiward::cli {

std::string TimeText(const google::protobuf::Timestamp& time) {
  if (time.seconds() == 0) return "";
  return absl::FormatTime("%Y-%m-%dT%H:%M:%SZ", wire::FromProto(time), absl::UTCTimeZone());
}

Numbers NumbersOf(const v1::Reading& reading) {
  Numbers numbers;
  if (reading.status() != v1::READING_STATUS_OK) return numbers;
  if (reading.has_spo2()) numbers.spo2 = absl::StrFormat("%.1f", reading.spo2());
  if (reading.has_pulse_rate()) numbers.pulse_rate = absl::StrFormat("%.1f", reading.pulse_rate());
  if (reading.has_perfusion_index()) {
    numbers.perfusion_index = absl::StrFormat("%.2f", reading.perfusion_index());
  }
  return numbers;
}

std::string StatusText(const v1::Reading& reading) {
  const std::string reason = wire::Spell(reading.reason());
  return wire::Spell(reading.status()) + (reason.empty() ? "" : " (" + reason + ")");
}

Table::Row BedHeadings() {
  return {"bed",    "spo2",       "pulse_rate", "perfusion_index", "status",
          "alarms", "monitoring", "source",     "patient"};
}

Table::Row BedRow(const v1::Bed& bed) {
  const Numbers numbers = NumbersOf(bed.reading());
  const v1::Patient& patient = bed.stay().patient();
  return {
      bed.id(),
      numbers.spo2,
      numbers.pulse_rate,
      numbers.perfusion_index,
      StatusText(bed.reading()),
      absl::StrJoin(bed.alarms(), "|",
                    [](std::string* out, const auto& alarm) { *out += wire::Spell(alarm.kind()); }),
      wire::Spell(bed.monitoring()),
      wire::Spell(bed.source()),
      patient.name().empty() ? patient.id() : patient.name()};
}

std::string AlarmText(const v1::Alarm& alarm) {
  std::string text = absl::StrCat(alarm.bed().empty() ? "system" : alarm.bed(), " ",
                                  wire::Spell(alarm.kind()), " ", wire::Spell(alarm.state()));
  if (alarm.state() == v1::ALARM_STATE_CLEARED) return text;
  if (alarm.state() == v1::ALARM_STATE_ACKNOWLEDGED) text += " by " + alarm.acknowledged_by();
  absl::StrAppend(&text, " (", wire::Spell(alarm.priority()), "): ", alarm.message());
  if (alarm.has_value() && alarm.has_limit()) {
    absl::StrAppendFormat(&text, " [%.1f, limit %g]", alarm.value(), alarm.limit());
  }
  return text;
}

std::string AlarmJson(const v1::Alarm& alarm) {
  std::vector<std::string> fields;
  const auto add = [&fields](const char* name, const std::string& json) {
    fields.push_back(absl::StrCat("\"", name, "\":", json));
  };
  const auto add_text = [&add](const char* name, const std::string& text) {
    add(name, text.empty() ? "null" : runtime::JsonString(text));
  };
  const auto add_number = [&add](const char* name, bool present, float number) {
    add(name, present && std::isfinite(number) ? absl::StrFormat("%.1f", number) : "null");
  };
  add("id", runtime::JsonString(alarm.id()));
  add("bed", runtime::JsonString(alarm.bed()));
  add_text("kind", wire::Spell(alarm.kind()));
  add_text("state", wire::Spell(alarm.state()));
  add_text("priority", wire::Spell(alarm.priority()));
  add("technical", alarm.technical() ? "true" : "false");
  add("revision", absl::StrCat(alarm.revision()));
  add_text("onset", TimeText(alarm.onset()));
  add_text("time", TimeText(alarm.time()));
  add_text("message", alarm.message());
  add_text("reason", wire::Spell(alarm.reason()));
  add_number("value", alarm.has_value(), alarm.value());
  add_number("limit", alarm.has_limit(), alarm.limit());
  add_text("acknowledged_by", alarm.acknowledged_by());
  return "{" + absl::StrJoin(fields, ",") + "}";
}

bool MoreUrgent(const v1::Alarm& a, const v1::Alarm& b) {
  if (a.priority() != b.priority()) return a.priority() > b.priority();
  return wire::FromProto(a.onset()) < wire::FromProto(b.onset());
}

}  // namespace oxiward::cli
