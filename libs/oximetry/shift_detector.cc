#include "libs/oximetry/shift_detector.h"

#include <algorithm>

#include "libs/oximetry/dsp.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {
namespace {

// Breathing and posture move the level by a few percent.
constexpr float kLevelFactor = 1.12F;
// The strongest pulses reach 20 %, and movement of a limb several times the pulse.
constexpr float kUpheavalPct = 40;
// A limb that moves comes back; a smaller swing is enough if the level stays away.
constexpr float kUpheavalWithShiftPct = 15;
constexpr float kUpheavalOverUsual = 6;

}  // namespace

bool LevelsDiffer(float a, float b) { return std::max(a, b) > kLevelFactor * std::min(a, b); }

Shift ShiftDetector::Update(const Light& light) {
  Shift shift = Shift::kNone;
  if (seconds_.size() > 0) {
    const Light& before = seconds_.Newest(2).front();
    if (LevelsDiffer(light.red.level, before.red.level) ||
        LevelsDiffer(light.ir.level, before.ir.level)) {
      shift = Shift::kLevel;
    }
    ShortList<float, 8> swings;
    for (const Light& second : seconds_.Newest()) swings.push_back(second.swing_pct);
    const float least_pct = shift == Shift::kLevel ? kUpheavalWithShiftPct : kUpheavalPct;
    if (light.swing_pct > std::max(least_pct, kUpheavalOverUsual * Quantile(swings, 0.4F))) {
      shift = Shift::kUpheaval;
    }
  }
  seconds_.Push(light);
  return shift;
}

}  // namespace oxiward::oximetry
