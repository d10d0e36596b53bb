// The pipeline's cost for one second of signal, which is the time of one iteration.

#include <cstdlib>
#include <new>
#include <vector>

#include <benchmark/benchmark.h>

#include "libs/oximetry/pipeline.h"
#include "libs/simulator/simulator.h"

namespace {

size_t allocations = 0;
size_t allocated_bytes = 0;

}  // namespace

void* operator new(size_t size) {
  ++allocations;
  allocated_bytes += size;
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}
// Out of line, or GCC takes the pairing of `new` and `free` for a mistake.
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, size_t /*size*/) noexcept {
  std::free(memory);
}

namespace oxiward::oximetry {
namespace {

using simulator::Phase;

// Long enough that the branch predictor cannot learn the signal by heart.
constexpr int kTraceS = 600;
constexpr int kCalmS = 20;

std::vector<Samples> Record(simulator::Simulator& patient, int from_s, int to_s) {
  std::vector<Samples> blocks;
  // Three runs a second, about as an edge sends them.
  for (int third = 3 * from_s + 1; third <= 3 * to_s; ++third) {
    const auto end = static_cast<int64_t>(third * patient.options().rate_hz / 3);
    blocks.push_back(patient.Next(end - patient.next_index()));
  }
  return blocks;
}

void PipelineSecond(benchmark::State& state, const Phase& phase,
                    const simulator::Options& options) {
  simulator::Simulator patient({{{.seconds = kCalmS}, phase}}, options);
  std::vector<Samples> warm_up = Record(patient, 0, 2 * kCalmS);
  std::vector<Samples> blocks = Record(patient, 2 * kCalmS, 2 * kCalmS + kTraceS);
  std::vector<Reading> readings;
  readings.reserve(2 * kCalmS);
  const Sensor sensor = simulator::SimulatedSensor(options.wavelengths);

  const size_t bytes_before = allocated_bytes;
  Pipeline pipeline = Pipeline::Create(sensor, options.rate_hz, {}).value();
  int64_t next_index = 0;
  const auto push = [&](Samples& block) {
    block.first_index = next_index;
    next_index = block.end_index();
    pipeline.Push(block, readings);
  };
  for (Samples& block : warm_up) push(block);
  const size_t bytes = allocated_bytes - bytes_before;

  const size_t allocations_before = allocations;
  size_t next = 0;
  int64_t shown = 0;
  while (state.KeepRunning()) {
    readings.clear();
    for (int third = 0; third < 3; ++third) push(blocks[next++ % blocks.size()]);
    for (const Reading& reading : readings) shown += reading.spo2_pct ? 1 : 0;
  }
  const size_t running_allocations = allocations - allocations_before;
  if (running_allocations > 0) state.SkipWithError("the pipeline allocated while running");
  state.counters["allocations"] = running_allocations;
  state.counters["bytes"] = bytes;
  state.counters["shown_pct"] = 100.0 * shown / state.iterations();
}

#define PIPELINE_CASE(name, ...) \
  BENCHMARK_CAPTURE(PipelineSecond, name, __VA_ARGS__)->Unit(benchmark::kMicrosecond)

PIPELINE_CASE(still, Phase{}, {});
PIPELINE_CASE(motion, Phase{.ramp_s = 1, .motion = 2}, {});
PIPELINE_CASE(probe_off, Phase{.probe = simulator::Probe::kDark}, {});
PIPELINE_CASE(still_25_hz, Phase{}, {.rate_hz = 25});
PIPELINE_CASE(still_100_hz, Phase{}, {.rate_hz = 100});
PIPELINE_CASE(still_1000_hz, Phase{}, {.rate_hz = 1000});
PIPELINE_CASE(eight_wavelengths, Phase{}, {.wavelengths = simulator::Wavelengths::kEight});

}  // namespace
}  // namespace oxiward::oximetry

BENCHMARK_MAIN();
