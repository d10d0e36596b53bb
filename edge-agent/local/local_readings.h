#ifndef OXIWARD_EDGE_AGENT_LOCAL_LOCAL_READINGS_H_
#define OXIWARD_EDGE_AGENT_LOCAL_LOCAL_READINGS_H_

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "edge-agent/spool/stream.h"
#include "libs/oximetry/pipeline.h"

namespace oxiward::edge {

// Reads the edge's blocks as the processor would. Not thread-safe.
class LocalReadings {
 public:
  explicit LocalReadings(double rate_hz) : rate_hz_(rate_hz) {}

  // `completed` is the processor's version of a record, or empty. It is used while it is a version
  // of the sensor's.
  void Configure(const oximetry::Options& options, const v1::SensorRecord& completed);

  // The readings that this block completes. Valid until the next call.
  std::span<const oximetry::Reading> Push(const Entry& entry);

 private:
  void Prepare(bool same_sensor);

  const double rate_hz_;
  oximetry::Options options_;
  v1::SensorRecord completed_;
  std::shared_ptr<const v1::SensorRecord> own_;
  v1::SensorRecord in_use_;
  std::optional<oximetry::Pipeline> pipeline_;
  oximetry::Samples samples_;
  std::vector<oximetry::Reading> readings_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_LOCAL_LOCAL_READINGS_H_
