#ifndef OXIWARD_LIBS_ALARMS_ALARM_H_
#define OXIWARD_LIBS_ALARMS_ALARM_H_

#include <cstdint>
#include <optional>

#include <absl/time/time.h>

#include "libs/oximetry/reading.h"

namespace oxiward::alarms {

// These three are numbered as in the protocol: add, never renumber.
enum class Kind : uint8_t {
  kDesaturation = 1,
  kPulseLost = 2,
  kSpo2Low = 3,
  kSpo2High = 4,
  kPulseLow = 5,
  kPulseHigh = 6,
  kRepeatedDips = 7,
  kProbeOff = 8,
  kPoorSignal = 9,
  kSensorFault = 10,
  kBedOffline = 11,
  kSystemFault = 12,
};
enum class State : uint8_t {
  kRaised = 1,
  kEscalated = 2,
  kAcknowledged = 3,
  kLatched = 4,
  kCleared = 5,
};
enum class Priority : uint8_t { kLow = 1, kMedium = 2, kHigh = 3 };

// A moment on the caller's monotonic clock, as the time since any fixed start.
using Moment = absl::Duration;

// An alarm as it stands. A copy made after a change is an event.
struct Alarm {
  Kind kind = Kind::kSystemFault;
  State state = State::kRaised;
  Priority priority = Priority::kMedium;
  // Counts its events from 1, so 1 marks a new alarm.
  uint32_t revision = 1;
  // When it entered its state. Escalation and the end of a pause are timed from here.
  Moment since;
  oximetry::Reason reason = oximetry::Reason::kNone;
  // For an alarm on a limit: the worst value so far, and the limit.
  std::optional<float> value;
  std::optional<float> limit;

  bool operator==(const Alarm&) const = default;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_ALARM_H_
