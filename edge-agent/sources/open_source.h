#ifndef OXIWARD_EDGE_AGENT_SOURCES_OPEN_SOURCE_H_
#define OXIWARD_EDGE_AGENT_SOURCES_OPEN_SOURCE_H_

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "edge-agent/sources/source.h"
#include "oxiward/v1/sensor.pb.h"

namespace oxiward::edge {

// Named after the flags.
struct SourceOptions {
  // Exactly one of these five.
  std::filesystem::path replay;
  std::string simulate;
  std::filesystem::path max30102;
  std::filesystem::path iio;
  std::filesystem::path serial;

  std::filesystem::path sensor;
  std::optional<double> rate_hz;
  std::vector<std::string> columns;
  double speed = 1;
  std::optional<double> seconds;
  uint64_t seed = 1;
  int wavelengths = 2;
  bool swap_leds = false;
  std::filesystem::path iio_node;
  int baud = 115200;
};

struct OpenedSource {
  std::unique_ptr<Source> source;
  v1::SensorRecord record;
};

// Refuses options that do not fit together, and a sensor that does not answer. `counters` must
// outlive the source.
absl::StatusOr<OpenedSource> OpenSource(const SourceOptions& options, SourceCounters& counters);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SOURCES_OPEN_SOURCE_H_
