#ifndef OXIWARD_LIBS_OXIMETRY_SLOPE_METER_H_
#define OXIWARD_LIBS_OXIMETRY_SLOPE_METER_H_

#include <array>

namespace oxiward::oximetry {

// Turns one channel's light into the slope of its absorbance, without spikes and steps.
//
// Blood cannot move in one sample. A slope that towers over both the recent signal and the samples
// around it is a glitch or a change of gain, and its neighbours stand in for it.
class SlopeMeter {
 public:
  explicit SlopeMeter(double rate_hz);

  // Returns the slope, in percent a sample, of three samples ago. REQUIRES: light > 0.
  float Push(float light);

 private:
  float decay_;
  float last_light_ = 0;
  float envelope_ = 0;  // The steepest recent slope.
  std::array<float, 4> waiting_ = {};
  float last_slope_ = 0;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_SLOPE_METER_H_
