#ifndef OXIWARD_EDGE_AGENT_SOURCES_RECORD_WATCHER_H_
#define OXIWARD_EDGE_AGENT_SOURCES_RECORD_WATCHER_H_

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include <absl/status/status.h>
#include <absl/synchronization/mutex.h>

#include "oxiward/v1/sensor.pb.h"

namespace oxiward::edge {

// Follows the sensor's record in a file or an EEPROM, so that a sensor can be swapped mid-stream.
class RecordWatcher {
 public:
  struct Current {
    std::shared_ptr<const v1::SensorRecord> record;
    int64_t number = 1;  // Rises with each swap.
    // The record cannot be read any more, so `record` may be that of a sensor that has gone.
    bool doubtful = false;
  };

  // `record` is what `path` holds now. With an empty path it never changes.
  RecordWatcher(std::filesystem::path path, v1::SensorRecord record);

  // Reads the record again. It waits for the disk or the bus, so keep it off the samples' thread.
  // Not thread-safe.
  void Check();
  // Thread-safe.
  Current current() const;

 private:
  const std::filesystem::path path_;
  int failures_ = 0;
  mutable absl::Mutex mutex_;
  Current current_ ABSL_GUARDED_BY(mutex_);
};

// Refuses a record whose channels are not those named, in some order.
absl::Status CheckChannels(const v1::SensorRecord& record, const std::vector<std::string>& names);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SOURCES_RECORD_WATCHER_H_
