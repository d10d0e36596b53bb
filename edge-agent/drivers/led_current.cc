#include "edge-agent/drivers/led_current.h"

#include <algorithm>
#include <cmath>

namespace oxiward::edge {
namespace {

// Above the band a movement would clip; below it the converter's noise begins to matter.
constexpr double kLowShare = 0.25;
constexpr double kTargetShare = 0.55;
constexpr double kHighShare = 0.85;
// With less light than this at the nominal current, nothing lies on the sensor. More current would
// only heat it, and make whatever is nearby look like tissue.
constexpr double kDarkShare = 0.01;
// Half of the chip's range, since the LED rests on skin for days.
constexpr double kMaxLedSteps = 127;

}  // namespace

uint8_t NextLedSteps(uint8_t steps, double peak_share) {
  if (peak_share >= kLowShare && peak_share <= kHighShare) return steps;
  if (peak_share * kNominalLedSteps / steps < kDarkShare) return kNominalLedSteps;
  return static_cast<uint8_t>(
      std::clamp(std::floor(steps * kTargetShare / peak_share), 1.0, kMaxLedSteps));
}

}  // namespace oxiward::edge
