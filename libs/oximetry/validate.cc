#include "libs/oximetry/validate.h"

#include <cmath>

#include <absl/strings/str_cat.h>

#include "libs/oximetry/samples.h"

namespace oxiward::oximetry {
namespace {

template <typename... Parts>
absl::Status BadSetup(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

bool IsFiniteAndNotNegative(double value) { return std::isfinite(value) && value >= 0; }

absl::Status ValidateSpaces(const RatioSpaces& spaces, size_t channel_count) {
  if (channel_count < 3) {
    return BadSetup(
        "ratio spaces need three or more wavelengths: with two, a ratio near 1 is also ",
        "a patient at about 80 %. Remove the spaces from the sensor record");
  }
  if (spaces.normalize_by >= channel_count) {
    return BadSetup("the ratio spaces are normalised by a channel that the sensor does not have");
  }
  for (const auto* space : {&spaces.on, &spaces.off}) {
    for (const RatioSpaces::Box& box : *space) {
      if (box.empty()) return BadSetup("a box of a ratio space has no ranges, so holds everything");
      for (const RatioSpaces::Range& range : box) {
        if (range.channel >= channel_count || !(range.min <= range.max)) {
          return BadSetup("each range of a ratio space needs one of the sensor's channels, and a ",
                          "min that is no more than its max");
        }
      }
    }
  }
  return absl::OkStatus();
}

absl::Status ValidateSensor(const Sensor& sensor) {
  if (sensor.channel_count < 2 || sensor.channel_count > kMaxChannels) {
    return BadSetup("a sensor has 2 to ", kMaxChannels, " channels, not ", sensor.channel_count);
  }
  if (sensor.red >= sensor.channel_count || sensor.ir >= sensor.channel_count ||
      sensor.red == sensor.ir) {
    return BadSetup("red and IR must be two different channels of the sensor");
  }
  if (!std::isfinite(sensor.full_scale) || sensor.full_scale <= 0) {
    return BadSetup("the sensor's full_scale must be above 0: give the converter's largest value");
  }
  if (sensor.gain_corner && !(IsFiniteAndNotNegative(sensor.gain_corner->gain) &&
                              IsFiniteAndNotNegative(sensor.gain_corner->slope_pct))) {
    return BadSetup("the gain corner's gain and slope must be 0 or more");
  }
  return sensor.spaces ? ValidateSpaces(*sensor.spaces, sensor.channel_count) : absl::OkStatus();
}

}  // namespace

absl::Status ValidateSetup(const Sensor& sensor, double rate_hz, const Options& options) {
  if (!(rate_hz >= kMinRateHz && rate_hz <= kMaxRateHz)) {
    return BadSetup("the sample rate must be ", kMinRateHz, " to ", kMaxRateHz, " Hz, not ",
                    rate_hz);
  }
  if (options.averaging_s < kMinAveragingS || options.averaging_s > kMaxAveragingS) {
    return BadSetup("averaging must be ", kMinAveragingS, " to ", kMaxAveragingS, " s, not ",
                    options.averaging_s);
  }
  if (!IsFiniteAndNotNegative(options.normal_floor_pct) ||
      !IsFiniteAndNotNegative(options.high_floor_pct)) {
    return BadSetup("a signal-strength floor must be 0 % or more");
  }
  return ValidateSensor(sensor);
}

}  // namespace oxiward::oximetry
