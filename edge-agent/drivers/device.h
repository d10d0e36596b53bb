#ifndef OXIWARD_EDGE_AGENT_DRIVERS_DEVICE_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_DEVICE_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include <absl/status/status.h>

#include "libs/oximetry/reading.h"
#include "libs/oximetry/samples.h"

namespace oxiward::edge {

// Why samples are missing.
enum class Gap : uint8_t {
  kNone,
  kOverflow,   // A buffer filled before it was read.
  kReset,      // The sensor lost power or stopped, and was set up again.
  kUnplugged,  // The sensor could not be reached.
  kLate,       // They did not come, and the sensor gave no reason.
  kEarly,      // They came faster than time passes, and were dropped.
};

// Consecutive samples that a sensor had ready, all taken with the same gains.
struct Burst {
  std::vector<oximetry::Samples::Channel> channels;
  // Samples are missing after these. If so these may be old; otherwise the last is the newest.
  Gap gap_after = Gap::kNone;
  oximetry::Reason fault = oximetry::Reason::kNone;

  size_t size() const { return channels.empty() ? 0 : channels.front().values.size(); }
};

// A sensor that takes samples by its own clock. Not thread-safe.
class Device {
 public:
  // The longest that Wait takes. Well under a block, and under the smallest FIFO's worth of time.
  static constexpr int kWaitMs = 20;

  virtual ~Device() = default;

  // Returns when there may be something to read.
  virtual void Wait() = 0;

  // Fills `burst`, which starts empty, without waiting for samples. OutOfRange means that the input
  // has ended for good. After any other error, call again: the device is set up afresh, and
  // samples may be missing.
  virtual absl::Status Read(Burst& burst) = 0;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_DEVICE_H_
