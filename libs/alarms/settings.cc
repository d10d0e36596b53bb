#include "libs/alarms/settings.h"

#include <algorithm>
#include <array>

#include <absl/strings/str_format.h>

namespace oxiward::alarms {
namespace {

// No oximeter is calibrated under this, so a lower limit would be an alarm switched off.
constexpr double kLowestSpo2LimitPct = 50;
// The rates that can be measured.
constexpr double kLowestPulseLimitBpm = 25;
constexpr double kHighestPulseLimitBpm = 250;
// Longer delays would let harm be done in silence.
constexpr double kLongestDesaturationDelayS = 30;
constexpr double kLongestDelayS = 60;
// From a converter's own noise up to an ordinary pulse, which a higher floor would call probe-off.
constexpr double kLowestFloorPct = 0.001;
constexpr double kHighestFloorPct = 1;
constexpr std::array kDepthTimes = {0, 10, 25, 50, 100};

struct Range {
  const char* name;  // As in the protocol.
  double value;
  double least;
  double most;
  bool zero_is_off = false;
  const char* why = "";
};

absl::Status CheckRange(const Range& range) {
  if (range.value >= range.least && range.value <= range.most) return absl::OkStatus();
  if (range.zero_is_off && range.value == 0) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrFormat("%s is %g; set it from %g to %g%s%s", range.name, range.value, range.least,
                      range.most, range.why, range.zero_is_off ? ", or to 0 for off" : ""));
}

}  // namespace

Settings DefaultSettings(Profile profile) {
  Settings settings = {.profile = profile};
  if (profile == Profile::kPaediatric) {
    settings.spo2_low_limit_pct = 90;
    settings.pulse_low_limit_bpm = 70;
    settings.pulse_high_limit_bpm = 160;
  } else if (profile == Profile::kNeonatal) {
    // Too much oxygen harms a premature baby's eyes and lungs.
    settings.spo2_high_limit_pct = 95;
    settings.pulse_low_limit_bpm = 100;
    settings.pulse_high_limit_bpm = 200;
  }
  return settings;
}

absl::Status Check(const Settings& settings) {
  if (settings.profile < Profile::kAdult || settings.profile > Profile::kNeonatal) {
    return absl::InvalidArgumentError("profile must be adult, paediatric or neonatal");
  }
  const auto whole = [](int value) { return static_cast<double>(value); };
  const auto ranges = std::to_array<Range>({
      {"spo2_low_limit", settings.spo2_low_limit_pct, kLowestSpo2LimitPct, 99},
      {"desaturation_limit", settings.desaturation_limit_pct, kLowestSpo2LimitPct,
       settings.spo2_low_limit_pct, false, " (not over spo2_low_limit)"},
      {"spo2_high_limit", settings.spo2_high_limit_pct, settings.spo2_low_limit_pct + 1, 100, true,
       " (over spo2_low_limit)"},
      {"pulse_low_limit", settings.pulse_low_limit_bpm, kLowestPulseLimitBpm,
       kHighestPulseLimitBpm - 1},
      {"pulse_high_limit", settings.pulse_high_limit_bpm, settings.pulse_low_limit_bpm + 1,
       kHighestPulseLimitBpm, false, " (over pulse_low_limit)"},
      {"desaturation_delay_s", whole(settings.desaturation_delay_s), 0, kLongestDesaturationDelayS},
      {"spo2_delay_s", whole(settings.spo2_delay_s), 0, kLongestDelayS},
      {"pulse_delay_s", whole(settings.pulse_delay_s), 0, kLongestDelayS},
      {"dips_per_hour", whole(settings.dips_per_hour), 1, kMaxDipsPerHour, true},
      {"averaging_s", whole(settings.oximetry.averaging_s), oximetry::kMinAveragingS,
       oximetry::kMaxAveragingS},
      {"normal_floor", settings.oximetry.normal_floor_pct, kLowestFloorPct, kHighestFloorPct},
      {"high_floor", settings.oximetry.high_floor_pct, kLowestFloorPct, kHighestFloorPct},
  });
  for (const Range& range : ranges) {
    if (absl::Status status = CheckRange(range); !status.ok()) return status;
  }
  if (std::find(kDepthTimes.begin(), kDepthTimes.end(), settings.depth_time) == kDepthTimes.end()) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "depth_time is %d; set it to 10, 25, 50 or 100, or to 0 for off", settings.depth_time));
  }
  return absl::OkStatus();
}

}  // namespace oxiward::alarms
