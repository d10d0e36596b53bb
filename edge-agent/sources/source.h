#ifndef OXIWARD_EDGE_AGENT_SOURCES_SOURCE_H_
#define OXIWARD_EDGE_AGENT_SOURCES_SOURCE_H_

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/status.h>

#include "libs/oximetry/reading.h"
#include "libs/oximetry/samples.h"
#include "oxiward/v1/bed.pb.h"

namespace oxiward::edge {

// In the order of Gap.
inline constexpr auto kGapNames =
    std::to_array<std::string_view>({"none", "overflow", "reset", "unplugged", "late", "early"});

// What a sensor has had to leave out. Any thread may read it.
struct SourceCounters {
  std::array<std::atomic<int64_t>, kGapNames.size()> gaps{};
  std::atomic<double> gap_s = 0;
  std::atomic<int64_t> skipped_lines = 0;
  std::atomic<double> measured_rate_hz = 0;
};

// The samples of a stream, as they fall due. Not thread-safe.
class Source {
 public:
  struct Description {
    v1::Source kind = v1::SOURCE_SENSOR;
    double rate_hz = 0;
    // The names of the samples' channels, in order.
    std::vector<std::string> channels;
  };
  struct Run {
    oximetry::Samples samples;
    oximetry::Reason fault = oximetry::Reason::kNone;
  };
  // The seconds since the stream's sample 0.
  using Clock = std::function<double()>;

  explicit Source(Description description) : description_(std::move(description)) {}
  virtual ~Source() = default;

  const Description& description() const { return description_; }

  // Fills `run`, which starts empty and may stay so, within a tenth of a second. OutOfRange is the
  // regular end. Any error is final.
  virtual absl::Status Next(const Clock& clock, Run& run) = 0;

 private:
  const Description description_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SOURCES_SOURCE_H_
