#ifndef OXIWARD_SERVICES_PROCESSOR_INGEST_BATCHER_H_
#define OXIWARD_SERVICES_PROCESSOR_INGEST_BATCHER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <absl/time/time.h>

#include "libs/oximetry/reading.h"
#include "libs/oximetry/samples.h"
#include "oxiward/v1/ingest.pb.h"
#include "services/processor/store/signal_batch.h"

namespace oxiward::processor {

// Gathers one call's results into batches for the store, one for each chunk of trend. Not
// thread-safe.
class Batcher {
 public:
  // `hello` must outlive it.
  Batcher(const v1::Hello& hello, absl::Time origin, BatchSink& sink);

  // Ends the batch, since each has one sensor.
  void SetRecord(const v1::SensorRecord& record);

  // A block's results go in between these two.
  void BeginBlock(uint64_t sequence);
  void AddSamples(const oximetry::Samples& samples);
  void AddReading(oximetry::Reading reading);
  void AddAlarm(const v1::Alarm& event) { batch_.backlog_alarms.push_back(event); }
  void EndBlock();

  // Submits what there is.
  void Flush();

  Receipts& receipts() { return *receipts_; }

 private:
  absl::Time TimeOf(int64_t index) const;
  void EndWave();

  const v1::Hello& hello_;
  const absl::Time origin_;
  BatchSink& sink_;
  const std::shared_ptr<Receipts> receipts_ = std::make_shared<Receipts>();

  v1::SensorRecord record_;
  // Until a batch that says which record is in use has been accepted.
  bool record_unstored_ = false;
  SignalBatch batch_;
  oximetry::Samples wave_;
  bool chunk_complete_ = false;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_INGEST_BATCHER_H_
