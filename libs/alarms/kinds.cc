#include "libs/alarms/kinds.h"

#include <cmath>

#include <absl/strings/str_format.h>

namespace oxiward::alarms {
namespace {

constexpr auto kStateNames = std::to_array<std::string_view>(
    {"", "raised", "escalated", "acknowledged", "latched", "cleared"});
constexpr auto kPriorityNames = std::to_array<std::string_view>({"", "low", "medium", "high"});

// Values are rounded away from the limit, so that 87.6 under a limit of 88 does not read as 88.
std::string LimitMessage(const Alarm& alarm, const char* title, const char* unit) {
  if (!alarm.value || !alarm.limit) return absl::StrFormat("%s.", title);
  const bool under = *alarm.value < *alarm.limit;
  return absl::StrFormat("%s: %s to %.0f %s (limit %g).", title, under ? "down" : "up",
                         under ? std::floor(*alarm.value) : std::ceil(*alarm.value), unit,
                         *alarm.limit);
}

std::string DipsMessage(const Alarm& alarm) {
  if (!alarm.value || !alarm.limit) return "Repeated SpO2 dips.";
  return absl::StrFormat("Repeated SpO2 dips: %g within an hour (limit %g).", *alarm.value,
                         *alarm.limit);
}

std::string SensorMessage(const Alarm& alarm, const char* title, std::string_view usual_advice) {
  const std::string_view advice = oximetry::Advice(alarm.reason);
  return absl::StrFormat("%s. %s", title, std::string(advice.empty() ? usual_advice : advice));
}

}  // namespace

std::string_view Name(Kind kind) { return RowOf(kind).name; }

std::string_view Name(State state) { return kStateNames.at(static_cast<size_t>(state)); }

std::string_view Name(Priority priority) {
  return kPriorityNames.at(static_cast<size_t>(priority));
}

std::string Message(const Alarm& alarm) {
  switch (alarm.kind) {
    case Kind::kDesaturation:
      return LimitMessage(alarm, "Desaturation", "%");
    case Kind::kPulseLost:
      return "Pulse lost, with no sign that the sensor moved. Check the patient now.";
    case Kind::kSpo2Low:
      return LimitMessage(alarm, "SpO2 low", "%");
    case Kind::kSpo2High:
      return LimitMessage(alarm, "SpO2 high", "%");
    case Kind::kPulseLow:
      return LimitMessage(alarm, "Pulse low", "bpm");
    case Kind::kPulseHigh:
      return LimitMessage(alarm, "Pulse high", "bpm");
    case Kind::kRepeatedDips:
      return DipsMessage(alarm);
    case Kind::kProbeOff:
      return SensorMessage(alarm, "Sensor off", "Put it back on the patient.");
    case Kind::kPoorSignal:
      return SensorMessage(alarm, "No reading", "Check the patient and the sensor.");
    case Kind::kSensorFault:
      return SensorMessage(alarm, "Sensor fault", "Replace the sensor or its cable.");
    case Kind::kBedOffline:
      return "Bed offline. Check the patient, then the bedside unit's power and network.";
    case Kind::kSystemFault:
      break;
  }
  return "System fault. Call technical support.";
}

}  // namespace oxiward::alarms
