#ifndef OXIWARD_LIBS_OXIMETRY_STRENGTH_METER_H_
#define OXIWARD_LIBS_OXIMETRY_STRENGTH_METER_H_

#include <cstddef>

#include "libs/oximetry/history.h"
#include "libs/oximetry/probe_off_rule.h"

namespace oxiward::oximetry {

// A block is the newest 390 samples at the working rate, and a new one begins every 25.
inline constexpr size_t kBlockSamples = 390;
inline constexpr size_t kBlockStepSamples = 25;

// Measures the newest block of IR for the probe-off rule.
class StrengthMeter {
 public:
  // Takes the IR slope at the working rate.
  void Push(float slope);

  // Whether there is a whole block. The rest REQUIRES it.
  bool ready() const { return filtered_.full(); }

  Strengths Measure() const;

  // The magnitudes of the spectrum's peaks at the pulse rate and its harmonics, over those of all
  // its peaks. 0 for a rate of 0.
  float EnergyRatio(float pulse_rate_bpm) const;

  static constexpr size_t kSlopeTaps = 150;

 private:
  History<float, kSlopeTaps> slopes_;
  History<float, kBlockSamples - kSlopeTaps> filtered_;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_STRENGTH_METER_H_
