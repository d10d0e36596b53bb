#ifndef OXIWARD_LIBS_SIMULATOR_TIMELINE_H_
#define OXIWARD_LIBS_SIMULATOR_TIMELINE_H_

#include <cstdint>
#include <vector>

namespace oxiward::simulator {

// Where the sensor is.
enum class Probe : uint8_t {
  kOn,
  kDark,       // Under the bedclothes: only the detector's noise.
  kFlat,       // Lying still on a table, seeing its own light.
  kSwinging,   // Hanging by its cable: strong and periodic, at a heart's rate.
  kLamp,       // Facing a lamp whose flicker aliases to a heart's rate.
  kBreathing,  // On the sheet over the chest.
  kOpen,       // Nothing between emitter and detector: full scale.
  kNudged,     // Moved by each heartbeat: a true pulse shape, with no blood's colour.
};

// The patient and the sensor for a while.
struct Phase {
  double seconds = 60;
  // The four values below move from the last phase's over this first part of it. At most `seconds`.
  double ramp_s = 0;
  double spo2_pct = 97;
  double pulse_bpm = 72;
  double perfusion_pct = 2;  // IR peak-to-peak over DC. 0 is a pulse that has stopped.
  double motion = 0;         // Its size over the pulse's.
  Probe probe = Probe::kOn;
};

// For a test: Timeline{{{.seconds = 20}, {.seconds = 40, .ramp_s = 5, .spo2_pct = 70}}}.
struct Timeline {
  std::vector<Phase> phases;  // At least one, and each longer than zero.
  // Whether it starts again at its end. If not, the last phase goes on for ever.
  bool loops = false;
  // Whether the seed also shifts SpO2 and pulse rate, so that beds differ as people do.
  bool individual = false;

  // The values at a moment, ramps included. REQUIRES: `time_s` is not negative.
  Phase At(double time_s) const;
};

}  // namespace oxiward::simulator

#endif  // OXIWARD_LIBS_SIMULATOR_TIMELINE_H_
