#ifndef OXIWARD_LIBS_ALARMS_KINDS_H_
#define OXIWARD_LIBS_ALARMS_KINDS_H_

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "libs/alarms/alarm.h"

namespace oxiward::alarms {

struct KindRow {
  Kind kind;
  std::string_view name;
  Priority priority;  // When it is first raised.
  bool latched;       // It outlasts its cause until somebody has seen it.
  bool technical;     // It is about the equipment, not the patient.
};

// clang-format off
inline constexpr auto kKinds = std::to_array<KindRow>({
    // kind               name             priority           latched technical
    {Kind::kDesaturation, "desaturation",  Priority::kHigh,   true,   false},
    {Kind::kPulseLost,    "pulse_lost",    Priority::kHigh,   true,   false},
    {Kind::kSpo2Low,      "spo2_low",      Priority::kMedium, false,  false},
    {Kind::kSpo2High,     "spo2_high",     Priority::kMedium, false,  false},
    {Kind::kPulseLow,     "pulse_low",     Priority::kMedium, false,  false},
    {Kind::kPulseHigh,    "pulse_high",    Priority::kMedium, false,  false},
    {Kind::kRepeatedDips, "repeated_dips", Priority::kLow,    false,  false},
    {Kind::kProbeOff,     "probe_off",     Priority::kMedium, false,  true},
    {Kind::kPoorSignal,   "poor_signal",   Priority::kLow,    false,  true},
    {Kind::kSensorFault,  "sensor_fault",  Priority::kMedium, false,  true},
    {Kind::kBedOffline,   "bed_offline",   Priority::kMedium, false,  true},
    {Kind::kSystemFault,  "system_fault",  Priority::kMedium, false,  true},
});
// clang-format on

// A kind's place in kKinds, and in any other array that has an entry for each kind.
constexpr size_t IndexOf(Kind kind) { return static_cast<size_t>(kind) - 1; }
constexpr const KindRow& RowOf(Kind kind) { return kKinds.at(IndexOf(kind)); }

// The public spellings, such as "probe_off", "raised" and "high".
std::string_view Name(Kind kind);
std::string_view Name(State state);
std::string_view Name(Priority priority);

// For people: the value and its limit, or what is wrong and what to do. Only its owner knows what
// a system fault is about, so that one is vague and should be replaced.
std::string Message(const Alarm& alarm);

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_KINDS_H_
