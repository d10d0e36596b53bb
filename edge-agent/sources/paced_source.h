#ifndef OXIWARD_EDGE_AGENT_SOURCES_PACED_SOURCE_H_
#define OXIWARD_EDGE_AGENT_SOURCES_PACED_SOURCE_H_

#include <functional>
#include <memory>
#include <optional>

#include <absl/status/statusor.h>

#include "edge-agent/sources/source.h"

namespace oxiward::edge {

// Gives out samples that could be had at once, from a file or the simulator, as if a sensor were
// taking them `speed` times faster than real time.
class PacedSource : public Source {
 public:
  // Replaces the samples with up to so many more, or gives false at the end.
  using Supply = std::function<absl::StatusOr<bool>(size_t, oximetry::Samples&)>;

  // It ends after `seconds` of signal, if the supply lasts that long.
  PacedSource(Description description, Supply supply, double speed, std::optional<double> seconds);

  absl::Status Next(const Clock& clock, Run& run) override;

 private:
  absl::Status Refill();

  const Supply supply_;
  const double speed_;
  const int64_t end_index_;
  oximetry::Samples waiting_;
  int64_t next_index_ = 0;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SOURCES_PACED_SOURCE_H_
