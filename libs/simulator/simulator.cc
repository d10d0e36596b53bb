#include "libs/simulator/simulator.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace oxiward::simulator {
namespace {

// Tissue takes about a quarter of the oxygen that arteries bring.
constexpr double kVenousDropPct = 25;
// Against the pulse: how much breathing moves venous blood, and how much of a limb's movement
// shifts the sensor as well as the blood.
constexpr double kBreathVolume = 0.12;
constexpr double kGreyShareOfMotion = 0.3;
constexpr double kNoiseCounts = 2.5;
// A hand takes a moment to move the sensor, and shakes it by several percent.
constexpr double kHandlingS = 0.3;
constexpr double kHandlingAbsorbance = 0.2;

double Sine(double turns) { return std::sin(2 * std::numbers::pi * (turns - std::floor(turns))); }

// From -1 to 1, and cheaper than a sine for what changes slowly.
double Triangle(double turns) { return 4 * std::abs(turns - std::floor(turns) - 0.5) - 1; }

}  // namespace

Simulator::Simulator(Timeline timeline, const Options& options)
    : timeline_(std::move(timeline)),
      options_(options),
      random_(options.seed),
      traits_(DrawTraits(random_, timeline_.individual)),
      heart_(random_) {}

Simulator::Traits Simulator::DrawTraits(Random& random, bool individual) {
  return {.spo2_shift_pct = individual ? random.Uniform(-3, 2) : 0,
          .pulse_factor = individual ? random.Uniform(0.8, 1.35) : 1,
          .breath_hz = random.Uniform(0.2, 0.3),
          .wobble_hz = random.Uniform(1, 1.6),
          .start_s = random.Uniform(0, 1000),
          .brightness = random.Uniform(0.35, 0.5)};
}

Phase Simulator::Truth(double time_s) const {
  Phase truth = timeline_.At(time_s);
  const double at_s = time_s + traits_.start_s;
  const double spo2_pct = truth.spo2_pct + traits_.spo2_shift_pct + 0.4 * Triangle(at_s / 97);
  truth.spo2_pct = std::clamp(spo2_pct, 0.0, 100.0);
  truth.pulse_bpm *= traits_.pulse_factor * (1 + 0.02 * Triangle(at_s / 61));
  return truth;
}

void Simulator::Next(size_t count, oximetry::Samples& samples) {
  const std::span<const Emitter> emitters = Emitters(options_.wavelengths);
  samples.first_index = index_;
  samples.channels.resize(emitters.size());
  for (oximetry::Samples::Channel& channel : samples.channels) {
    channel.values.resize(count);
    channel.gain = 1;
  }
  for (size_t i = 0; i < count; ++i, ++index_) {
    const double time_s = static_cast<double>(index_) / options_.rate_hz;
    const Phase truth = Truth(time_s);
    const Light light = Step(truth, time_s);
    const double venous_pct = std::max(truth.spo2_pct - kVenousDropPct, 0.0);
    const double arterial = light.arterial / emitters[1].Extinction(truth.spo2_pct);
    const double venous = light.venous / emitters[1].Extinction(venous_pct);
    for (size_t c = 0; c < emitters.size(); ++c) {
      const double absorbance = arterial * emitters[c].Extinction(truth.spo2_pct) +
                                venous * emitters[c].Extinction(venous_pct) + light.grey;
      // Tissue passes IR best.
      const double clearness = c == 1 ? 1 : 0.8;
      const double counts = kFullScale * light.level * clearness * std::exp(-absorbance) +
                            kNoiseCounts * random_.Normal();
      samples.channels[c].values[i] =
          static_cast<float>(std::floor(std::clamp(counts, 0.0, kFullScale)));
    }
  }
}

oximetry::Samples Simulator::Next(size_t count) {
  oximetry::Samples samples;
  Next(count, samples);
  return samples;
}

Simulator::Light Simulator::Step(const Phase& truth, double time_s) {
  const double dt_s = 1 / options_.rate_hz;
  const double breath = Sine((time_s + traits_.start_s) * traits_.breath_hz);
  const double pulse = heart_.Step(dt_s, truth.pulse_bpm, breath, random_);
  const double size = truth.perfusion_pct / 100;

  Light light = {traits_.brightness, size * pulse, size * kBreathVolume * breath / 2};
  if (truth.probe != Probe::kOn) {
    light = OffPatient(truth.probe, time_s, pulse, breath);
  } else if (truth.motion > 0) {
    light.venous += size * truth.motion * venous_shake_.Step(dt_s, random_);
    light.grey = size * truth.motion * kGreyShareOfMotion * grey_shake_.Step(dt_s, random_);
  }

  if (level_ < 0) {
    level_ = light.level;
  } else if (truth.probe != probe_) {
    handling_ = kHandlingAbsorbance;
  }
  probe_ = truth.probe;
  if (handling_ > 0) {
    const double left = std::exp(-dt_s / kHandlingS);
    // Under a thousandth of a count, it is over.
    handling_ = handling_ > 1e-9 ? handling_ * left : 0;
    level_ = light.level + (level_ - light.level) * left;
    light.grey += handling_ * grey_shake_.Step(dt_s, random_);
  }
  light.level = level_;
  return light;
}

Simulator::Light Simulator::OffPatient(Probe probe, double time_s, double pulse,
                                       double breath) const {
  const double wobble = Sine(time_s * traits_.wobble_hz);
  switch (probe) {
    case Probe::kDark:
      return {.level = 0.0005};
    case Probe::kSwinging:
      return {.level = 0.15, .grey = 0.01 * wobble};
    case Probe::kLamp:
      return {.level = 0.75, .grey = 0.003 * wobble};
    case Probe::kBreathing:
      return {.level = 0.2, .grey = 0.004 * breath};
    case Probe::kOpen:
      return {.level = 2};
    case Probe::kNudged:
      return {.level = 0.3, .grey = 0.008 * pulse};
    case Probe::kFlat:
    case Probe::kOn:
      break;
  }
  return {.level = 0.7};
}

}  // namespace oxiward::simulator
