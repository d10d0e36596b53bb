#ifndef OXIWARD_LIBS_OXIMETRY_TEST_SIGNALS_H_
#define OXIWARD_LIBS_OXIMETRY_TEST_SIGNALS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <ostream>
#include <span>
#include <vector>

#include <gmock/gmock.h>

#include "libs/oximetry/pipeline.h"
#include "libs/simulator/simulator.h"

namespace oxiward::oximetry {

inline constexpr double kTestFullScale = simulator::kFullScale;

// A recording and the sensor that made it.
struct Trace {
  Samples samples;
  double rate_hz = kWorkingRateHz;
  Sensor sensor = simulator::SimulatedSensor(simulator::Wavelengths::kTwo);

  // Samples `from` up to `to`.
  Samples Cut(size_t from, size_t to) const;
  size_t IndexAt(double time_s) const { return time_s * rate_hz; }
  // Replaces each of a channel's values by `change(time_s, value)`.
  void Alter(size_t channel, const std::function<double(double, double)>& change);
};

Trace Simulate(std::initializer_list<simulator::Phase> phases,
               const simulator::Options& options = {});

// A sensor with no patient: light of `level` counts, moved by `wobble_pct(time_s)` in both channels
// alike, with `noise` counts of noise in each.
Trace Bare(double seconds, double rate_hz, double level, double noise, uint32_t seed,
           const std::function<double(double)>& wobble_pct);

Pipeline PipelineFor(const Trace& trace, const Options& options = {});
std::vector<Reading> Analyze(const Trace& trace, const Options& options = {});

// Of readings that start at second 1: seconds `first` to `last`.
std::vector<Reading> Seconds(const std::vector<Reading>& readings, int first, int last);

testing::Matcher<Reading> Shows(double spo2_pct, double pulse_bpm, double within_pct = 1);
testing::Matcher<Reading> HasNoNumber();
// These also require that there is no number.
testing::Matcher<Reading> Is(Status status);
testing::Matcher<Reading> Is(Status status, Reason reason);

void PrintTo(const Reading& reading, std::ostream* out);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_TEST_SIGNALS_H_
