#ifndef OXIWARD_EDGE_AGENT_SOURCES_DEVICE_SOURCE_H_
#define OXIWARD_EDGE_AGENT_SOURCES_DEVICE_SOURCE_H_

#include <memory>
#include <optional>

#include "edge-agent/drivers/device.h"
#include "edge-agent/drivers/retimer.h"
#include "edge-agent/sources/source.h"

namespace oxiward::edge {

// A real sensor. It outlasts unplugging, counts the gaps, and reports a wrong rate as a fault.
class DeviceSource : public Source {
 public:
  // `counters` must outlive it.
  DeviceSource(Description description, std::unique_ptr<Device> device, SourceCounters& counters);

  absl::Status Next(const Clock& clock, Run& run) override;

 private:
  absl::Status ExplainEnd(const absl::Status& end) const;
  void NoteTrouble(const absl::Status& status);
  void NoteGap(Gap gap, int64_t first_index);
  void NoteRate();

  const std::unique_ptr<Device> device_;
  SourceCounters& counters_;
  Retimer retimer_;
  absl::Status trouble_;
  double samples_read_ = 0;
  double retry_at_s_ = 0;
  bool wrong_rate_ = false;
  std::optional<int64_t> end_index_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SOURCES_DEVICE_SOURCE_H_
