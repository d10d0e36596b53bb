#include "libs/simulator/optics.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "libs/oximetry/curve_formula.h"

namespace oxiward::simulator {
namespace {

// Roughly haemoglobin's molar extinction, in thousands, plus 0.3 for the light that blood scatters.
constexpr auto kEmitters = std::to_array<Emitter>({
    {"red", 660, 0.62, 3.53},
    {"ir", 905, 1.51, 1.07},
    {"nm610", 610, 1.81, 9.74},
    {"nm620", 620, 1.24, 6.81},
    {"nm630", 630, 0.91, 5.45},
    {"nm700", 700, 0.59, 2.09},
    {"nm730", 730, 0.69, 1.40},
    {"nm800", 800, 1.12, 1.06},
});

// Against 700 nm, blood of any saturation modulates 610 nm 3 to 4.7 times as much and 630 nm 1.5 to
// 2.6 times. Movement modulates all alike.
oximetry::RatioSpaces BloodAndMovement() {
  constexpr size_t kAt610 = 2;
  constexpr size_t kAt630 = 4;
  constexpr size_t kAt700 = 5;
  return {.normalize_by = kAt700,
          .on = {{{kAt610, 2, 5}, {kAt630, 1.3, 3}}},
          .off = {{{kAt610, 0.7, 1.2}, {kAt630, 0.7, 1.2}}}};
}

}  // namespace

std::span<const Emitter> Emitters(Wavelengths wavelengths) {
  return std::span(kEmitters).first(static_cast<size_t>(wavelengths));
}

oximetry::Sensor SimulatedSensor(Wavelengths wavelengths) {
  const oximetry::BeerLambert curve = {kEmitters[0].oxygenated, kEmitters[0].reduced,
                                       kEmitters[1].oxygenated, kEmitters[1].reduced};
  oximetry::Sensor sensor = {
      .channel_count = static_cast<size_t>(wavelengths),
      .full_scale = kFullScale,
      .spo2_from_r = [curve](double r) { return std::clamp(curve(r), 0.0, 100.0); }};
  if (wavelengths == Wavelengths::kEight) sensor.spaces = BloodAndMovement();
  return sensor;
}

}  // namespace oxiward::simulator
