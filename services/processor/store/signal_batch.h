#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_BATCH_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_BATCH_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

#include "oxiward/v1/alarm.pb.h"
#include "oxiward/v1/bed.pb.h"
#include "services/processor/store/trend_chunk.h"

namespace oxiward::processor {

// Inclusive.
struct BlockRange {
  uint64_t first = 0;
  uint64_t last = 0;
};

// Where the store tells a call what became of its batches. Thread-safe.
class Receipts {
 public:
  void Expect() {
    absl::MutexLock lock(&mutex_);
    ++awaited_;
  }

  // With no range if the batch was dropped, or covers no block.
  void Deliver(std::optional<BlockRange> committed) {
    absl::MutexLock lock(&mutex_);
    --awaited_;
    if (committed) committed_.push_back(*committed);
  }

  std::vector<BlockRange> Take() {
    absl::MutexLock lock(&mutex_);
    return std::exchange(committed_, {});
  }

  // Whether every batch is accounted for, and every receipt taken.
  bool settled() const {
    absl::MutexLock lock(&mutex_);
    return awaited_ == 0 && committed_.empty();
  }

 private:
  mutable absl::Mutex mutex_;
  int awaited_ ABSL_GUARDED_BY(mutex_) = 0;
  std::vector<BlockRange> committed_ ABSL_GUARDED_BY(mutex_);
};

// The results of a run of one call's blocks. They are committed together.
struct SignalBatch {
  struct Wave {
    absl::Time start;
    absl::Time finish;
    std::string bytes;  // From EncodeWaveform.
  };
  struct SensorUse {
    absl::Time start;
    std::string record_json;
    std::string stream_id;
    v1::Source source = v1::SOURCE_SENSOR;
  };

  std::string bed;
  // Live seconds replace what is stored, and backlog only fills what is not.
  bool live = true;
  std::vector<TrendChunk> trends;
  std::vector<Wave> waves;
  std::optional<SensorUse> sensor_use;
  std::vector<v1::Alarm> backlog_alarms;

  std::optional<BlockRange> blocks;
  std::shared_ptr<Receipts> receipts;
};

// Takes batches for storing, and never waits.
class BatchSink {
 public:
  virtual ~BatchSink() = default;

  // Returns false if the batch was dropped for lack of room. Otherwise it gets a receipt.
  virtual bool Submit(SignalBatch batch) = 0;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_BATCH_H_
