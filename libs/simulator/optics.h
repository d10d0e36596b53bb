#ifndef OXIWARD_LIBS_SIMULATOR_OPTICS_H_
#define OXIWARD_LIBS_SIMULATOR_OPTICS_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "libs/oximetry/sensor.h"

namespace oxiward::simulator {

// The simulated sensors. Channel 0 of both is red, and channel 1 is IR.
enum class Wavelengths : uint8_t { kTwo = 2, kEight = 8 };

inline constexpr double kFullScale = 262143;

struct Emitter {
  std::string_view name;
  uint32_t wavelength_nm;
  // How strongly fully oxygenated and fully reduced blood dim it, on a common scale.
  double oxygenated;
  double reduced;

  double Extinction(double spo2_pct) const {
    return reduced + (oxygenated - reduced) * spo2_pct / 100;
  }
};

std::span<const Emitter> Emitters(Wavelengths wavelengths);

// For a pipeline that takes the simulator's samples. record.h has the same for the protocol.
oximetry::Sensor SimulatedSensor(Wavelengths wavelengths = Wavelengths::kTwo);

}  // namespace oxiward::simulator

#endif  // OXIWARD_LIBS_SIMULATOR_OPTICS_H_
