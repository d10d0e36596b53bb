#include "libs/oximetry/shift_detector.h"

#include <algorithm>

#include "libs/oximetry/dsp.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {
namespace {

// Breathing and posture move the level by a few percent.
constexpr float kLevelFactor = 1.12F;
// A swing of the light that is large in itself, and against the last few seconds'.
constexpr float kJoltPct = 15;
constexpr float kJoltOverUsual = 6;
// A moving limb swings it by several times the pulse, and brings it back. Nothing but the sensor
// moving swings it this far.
constexpr float kUpheavalPct = 40;

}  // namespace

bool LevelsDiffer(const Light& a, const Light& b) {
  const auto differ = [](float x, float y) {
    return std::max(x, y) > kLevelFactor * std::min(x, y);
  };
  return differ(a.red.level, b.red.level) || differ(a.ir.level, b.ir.level);
}

Shift ShiftDetector::Update(const Light& light) {
  if (seconds_.size() == 0) seconds_.Push(light);
  const Light& before = seconds_.Newest(2).front();
  const bool displaced = LevelsDiffer(light, before);
  ShortList<float, 8> swings;
  for (const Light& second : seconds_.Newest()) swings.push_back(second.swing_pct);
  const bool jolted = light.swing_pct > std::max(kJoltPct, kJoltOverUsual * Quantile(swings, 0.4F));
  seconds_.Push(light);
  if (jolted && (displaced || light.swing_pct > kUpheavalPct)) return Shift::kUpheaval;
  return jolted || displaced ? Shift::kSlip : Shift::kNone;
}

}  // namespace oxiward::oximetry
