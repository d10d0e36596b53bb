#include "libs/oximetry/test_signals.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace oxiward::oximetry {

using testing::AllOf;
using testing::Field;
using testing::FloatNear;
using testing::Optional;

Samples Trace::Cut(size_t from, size_t to) const {
  Samples run = {.first_index = samples.first_index + static_cast<int64_t>(from)};
  for (const Samples::Channel& channel : samples.channels) {
    run.channels.push_back(
        {{channel.values.begin() + from, channel.values.begin() + to}, channel.gain});
  }
  return run;
}

void Trace::Alter(size_t channel, const std::function<double(double, double)>& change) {
  std::vector<float>& values = samples.channels[channel].values;
  for (size_t i = 0; i < values.size(); ++i) values[i] = change(i / rate_hz, values[i]);
}

Trace Simulate(std::initializer_list<simulator::Phase> phases, const simulator::Options& options) {
  double seconds = 0;
  for (const simulator::Phase& phase : phases) seconds += phase.seconds;
  return {simulator::Simulator({phases}, options).Next(std::ceil(seconds * options.rate_hz)),
          options.rate_hz, simulator::SimulatedSensor(options.wavelengths)};
}

Trace Bare(double seconds, double rate_hz, double level, double noise, uint32_t seed,
           const std::function<double(double)>& wobble_pct) {
  std::mt19937 random(seed);
  std::normal_distribution<double> normal;
  Trace trace = {.rate_hz = rate_hz};
  trace.samples.channels.resize(2);
  for (int i = 0; i < seconds * rate_hz; ++i) {
    const double light = level * std::exp(wobble_pct(i / rate_hz) / 100);
    for (Samples::Channel& channel : trace.samples.channels) {
      channel.values.push_back(
          std::clamp(std::round(light + noise * normal(random)), 0.0, kTestFullScale));
    }
  }
  return trace;
}

Pipeline PipelineFor(const Trace& trace, const Options& options) {
  return Pipeline::Create(trace.sensor, trace.rate_hz, options).value();
}

std::vector<Reading> Analyze(const Trace& trace, const Options& options) {
  std::vector<Reading> readings;
  PipelineFor(trace, options).Push(trace.samples, readings);
  return readings;
}

std::vector<Reading> Seconds(const std::vector<Reading>& readings, int first, int last) {
  std::vector<Reading> part;
  for (int second = first; second <= last; ++second) part.push_back(readings.at(second - 1));
  return part;
}

testing::Matcher<Reading> Shows(double spo2_pct, double pulse_bpm, double within_pct) {
  // The simulated heart wanders by 3 %, and sways with breathing.
  constexpr double kRateShare = 0.05;
  return AllOf(
      Field(&Reading::status, Status::kOk),
      Field(&Reading::spo2_pct, Optional(FloatNear(spo2_pct, within_pct))),
      Field(&Reading::pulse_rate_bpm, Optional(FloatNear(pulse_bpm, kRateShare * pulse_bpm))));
}

testing::Matcher<Reading> HasNoNumber() {
  return testing::Truly([](const Reading& reading) {
    return !reading.spo2_pct && !reading.pulse_rate_bpm && !reading.perfusion_index_pct;
  });
}

testing::Matcher<Reading> Is(Status status) {
  return AllOf(Field(&Reading::status, status), HasNoNumber());
}

testing::Matcher<Reading> Is(Status status, Reason reason) {
  return AllOf(Is(status), Field(&Reading::reason, reason));
}

void PrintTo(const Reading& reading, std::ostream* out) {
  *out << reading.second << "s " << Name(reading.status) << " " << Name(reading.reason);
  if (reading.spo2_pct)
    *out << *reading.spo2_pct << "% " << reading.pulse_rate_bpm.value_or(0) << "bpm";
}

}  // namespace oxiward::oximetry
