#ifndef OXIWARD_LIBS_SIMULATOR_WAVES_H_
#define OXIWARD_LIBS_SIMULATOR_WAVES_H_

#include <array>

#include "libs/simulator/random.h"

// The things that move the light, each stepped one sample at a time.
namespace oxiward::simulator {

// The volume of arterial blood in a finger: a fast rise, a notch, and a slow run-off.
class Heart {
 public:
  explicit Heart(Random& random);

  // From about 0 to 1. `breath`, from -1 to 1, sways the rate and the size of the beats.
  double Step(double dt_s, double rate_bpm, double breath, Random& random);

 private:
  static constexpr int kPoints = 128;

  std::array<float, kPoints + 1> shape_ = {};
  double phase_;     // Through the present beat, from 0 to 1.
  double pace_ = 1;  // Of the present beat, against the mean.
  double size_ = 1;
};

// The movement of a limb: noise around 1.5 Hz, where it hides a pulse best.
class Shake {
 public:
  // About 1 from peak to peak.
  double Step(double dt_s, Random& random);

 private:
  // Half cosines join random heights at random intervals.
  double from_ = 0;
  double to_ = 0;
  double progress_ = 1;
  double length_s_ = 1;
};

}  // namespace oxiward::simulator

#endif  // OXIWARD_LIBS_SIMULATOR_WAVES_H_
