#include "libs/simulator/timeline.h"

#include <cmath>
#include <cstddef>

namespace oxiward::simulator {

Phase Timeline::At(double time_s) const {
  double length_s = 0;
  for (const Phase& phase : phases) length_s += phase.seconds;
  const bool looped = loops && time_s >= length_s;
  if (looped) time_s -= length_s * std::floor(time_s / length_s);

  size_t i = 0;
  while (i + 1 < phases.size() && time_s >= phases[i].seconds) time_s -= phases[i++].seconds;
  Phase now = phases[i];
  if (now.ramp_s <= 0 || time_s >= now.ramp_s || (i == 0 && !looped)) return now;

  const Phase& before = i > 0 ? phases[i - 1] : phases.back();
  for (const auto value :
       {&Phase::spo2_pct, &Phase::pulse_bpm, &Phase::perfusion_pct, &Phase::motion}) {
    now.*value = std::lerp(before.*value, now.*value, time_s / now.ramp_s);
  }
  return now;
}

}  // namespace oxiward::simulator
