#ifndef OXIWARD_LIBS_OXIMETRY_PROBE_OFF_RULE_H_
#define OXIWARD_LIBS_OXIMETRY_PROBE_OFF_RULE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "libs/oximetry/options.h"
#include "libs/oximetry/sensor.h"

namespace oxiward::oximetry {

// Probe-off from signal strength and signal quality: a weak signal is trusted only if it looks
// like a pulse. It trusts every strong signal, so it can prove a sensor off but never on.

// IR peak-to-peak over DC, in percent, for each sub-block of a block.
using Strengths = std::array<float, 15>;

// Counts the blocks since one held an accepted pulse.
class TimeFuse {
 public:
  void OnBlock(bool has_pulse);
  bool timed_out() const;

 private:
  int blocks_ = -1;  // -1 until the first pulse.
};

struct SignalQuality {
  float pulse_rate_density = 0;
  float energy_ratio = 0;
  float pulse_rate_bpm = 0;
  bool timed_out = true;
};

enum class RuleVerdict : uint8_t {
  kNoObjection,
  kStrengthFailure,  // Off: too weak, whatever it looks like.
  kWeakAndNoPulse,   // Off: poor strength, a poor energy ratio, and the fuse has timed out.
};

// The strength under which the absolute check fails.
float StrengthFloorPct(const Options& options, const std::optional<GainCorner>& corner, float gain);

// Whether five or more sub-blocks fail the relative check.
bool IsPoorStrength(const Strengths& strengths, float pulse_rate_density, Sensitivity sensitivity);

// The energy ratio matters only when the fuse has timed out and IsPoorStrength holds.
RuleVerdict ApplyProbeOffRule(const Strengths& strengths, const SignalQuality& quality,
                              float floor_pct, Sensitivity sensitivity);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_PROBE_OFF_RULE_H_
