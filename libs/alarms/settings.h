#ifndef OXIWARD_LIBS_ALARMS_SETTINGS_H_
#define OXIWARD_LIBS_ALARMS_SETTINGS_H_

#include <cstdint>

#include <absl/status/status.h>

#include "libs/oximetry/options.h"

namespace oxiward::alarms {

// Numbered as in the protocol.
enum class Profile : uint8_t { kAdult = 1, kPaediatric = 2, kNeonatal = 3 };

// One a minute is as fast as SpO2 can fall and recover.
inline constexpr int kMaxDipsPerHour = 60;

// All that is set for one bed. The initial values are the adult profile's.
struct Settings {
  Profile profile = Profile::kAdult;

  float desaturation_limit_pct = 80;
  float spo2_low_limit_pct = 88;
  float spo2_high_limit_pct = 0;  // 0 is off.
  float pulse_low_limit_bpm = 50;
  float pulse_high_limit_bpm = 140;

  int desaturation_delay_s = 3;
  int spo2_delay_s = 15;
  int pulse_delay_s = 15;
  int depth_time = 0;     // Points times seconds, in place of spo2_delay_s. 0 is off.
  int dips_per_hour = 0;  // 0 is off.

  oximetry::Options oximetry;

  bool operator==(const Settings&) const = default;
};

Settings DefaultSettings(Profile profile);

// Refuses settings that make no sense, naming the setting and its range.
absl::Status Check(const Settings& settings);

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_SETTINGS_H_
