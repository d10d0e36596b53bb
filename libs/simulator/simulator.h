#ifndef OXIWARD_LIBS_SIMULATOR_SIMULATOR_H_
#define OXIWARD_LIBS_SIMULATOR_SIMULATOR_H_

#include <cstddef>
#include <cstdint>

#include "libs/oximetry/samples.h"
#include "libs/simulator/optics.h"
#include "libs/simulator/random.h"
#include "libs/simulator/timeline.h"
#include "libs/simulator/waves.h"

namespace oxiward::simulator {

struct Options {
  double rate_hz = 62.5;  // From oximetry::kMinRateHz to kMaxRateHz.
  uint64_t seed = 1;
  Wavelengths wavelengths = Wavelengths::kTwo;
};

// A patient and a sensor. Light passes through arterial and venous blood by the Beer-Lambert law.
//
// The same timeline and options give the same samples, however they are cut into runs. Not
// thread-safe.
class Simulator {
 public:
  explicit Simulator(Timeline timeline, const Options& options = {});

  // Replaces `samples` with the next `count`. Reuse one, and nothing is allocated.
  void Next(size_t count, oximetry::Samples& samples);
  oximetry::Samples Next(size_t count);

  // Leaves a gap of `count` samples, at no cost.
  void Skip(size_t count) { index_ += static_cast<int64_t>(count); }

  // What is really so, `time_s` after sample 0: the timeline, with the slow wander of a live
  // patient (under 0.5 points and 3 % of the rate).
  Phase Truth(double time_s) const;

  int64_t next_index() const { return index_; }
  const Options& options() const { return options_; }

 private:
  // What sets one seed's patient and sensor apart from another's.
  struct Traits {
    double spo2_shift_pct;
    double pulse_factor;
    double breath_hz;
    double wobble_hz;  // Of a sensor that swings, or of a lamp's flicker.
    double start_s;    // Where the slow rhythms start.
    double brightness;
  };

  // The light of one moment, before the wavelength is chosen.
  struct Light {
    double level = 0;     // Of full scale.
    double arterial = 0;  // Absorbance at the IR wavelength.
    double venous = 0;
    double grey = 0;  // Absorbance that is the same at every wavelength.
  };

  static Traits DrawTraits(Random& random, bool individual);
  Light Step(const Phase& truth, double time_s);
  Light OffPatient(Probe probe, double time_s, double pulse, double breath) const;

  Timeline timeline_;
  Options options_;
  Random random_;
  Traits traits_;
  Heart heart_;
  Shake venous_shake_;
  Shake grey_shake_;
  int64_t index_ = 0;
  Probe probe_ = Probe::kOn;
  double level_ = -1;    // Follows Light::level, as a hand moves the sensor. Negative at first.
  double handling_ = 0;  // The shaking that goes with that; it dies away.
};

}  // namespace oxiward::simulator

#endif  // OXIWARD_LIBS_SIMULATOR_SIMULATOR_H_
