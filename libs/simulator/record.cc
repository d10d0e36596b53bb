#include "libs/simulator/record.h"

#include <span>

namespace oxiward::simulator {
namespace {

void WriteBox(const oximetry::RatioSpaces::Box& box, std::span<const Emitter> emitters,
              v1::ProbeSpaces::Box& proto) {
  for (const oximetry::RatioSpaces::Range& range : box) {
    v1::ProbeSpaces::Range& added = *proto.add_ranges();
    added.set_wavelength_nm(emitters[range.channel].wavelength_nm);
    added.set_min(range.min);
    added.set_max(range.max);
  }
}

}  // namespace

v1::SensorRecord SimulatedRecord(Wavelengths wavelengths) {
  const std::span<const Emitter> emitters = Emitters(wavelengths);
  v1::SensorRecord record;
  record.set_model(wavelengths == Wavelengths::kTwo ? "simulated-finger" : "simulated-finger-8");
  record.set_note("Simulated: its curve fits no real sensor.");
  record.set_site(v1::SensorRecord::FINGER);
  record.set_geometry(v1::SensorRecord::TRANSMISSION);
  record.set_full_scale(kFullScale);
  for (const Emitter& emitter : emitters) {
    v1::SensorRecord::Channel& channel = *record.add_channels();
    channel.set_name(std::string(emitter.name));
    channel.set_wavelength_nm(emitter.wavelength_nm);
  }

  v1::BeerLambert& curve = *record.mutable_calibration()->add_pieces()->mutable_beer_lambert();
  curve.set_c1(emitters[0].oxygenated);
  curve.set_c2(emitters[0].reduced);
  curve.set_c3(emitters[1].oxygenated);
  curve.set_c4(emitters[1].reduced);

  if (const auto spaces = SimulatedSensor(wavelengths).spaces) {
    v1::ProbeSpaces& proto = *record.mutable_probe_spaces();
    proto.set_normalize_by_nm(emitters[spaces->normalize_by].wavelength_nm);
    for (const auto& box : spaces->on) WriteBox(box, emitters, *proto.add_on());
    for (const auto& box : spaces->off) WriteBox(box, emitters, *proto.add_off());
  }
  return record;
}

}  // namespace oxiward::simulator
