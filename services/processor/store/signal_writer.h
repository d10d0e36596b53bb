#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_WRITER_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_WRITER_H_

#include <deque>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <absl/synchronization/mutex.h>

#include "libs/runtime/periodic_task.h"
#include "services/processor/metrics.h"
#include "services/processor/store/database.h"
#include "services/processor/store/signal_batch.h"
#include "services/processor/store/signal_tables.h"

namespace oxiward::processor {

// Queues batches and writes many at a time, in order, on a thread of its own. The queue is bounded:
// a batch that finds it full is dropped, and its edge, which gets no receipt, sends it again.
// Thread-safe.
class SignalWriter final : public BatchSink {
 public:
  struct Options {
    std::string url;
    Retention retention;
    size_t queue_bytes = size_t{64} << 20;
    // Nothing is tried while this is false.
    std::function<bool()> database_ready;
  };

  SignalWriter(Options options, Metrics& metrics);
  ~SignalWriter() override;

  bool Submit(SignalBatch batch) override;

  size_t queued_bytes() const;
  // How long the oldest batch has waited.
  absl::Duration lag() const;
  // Whether backlog may be taken in. Most of the queue is kept for live signal.
  bool has_room() const;

 private:
  struct Ticket {
    absl::Duration submitted_at;
    size_t bytes = 0;
  };

  void TakeTurn();
  absl::Status Write(std::span<SignalBatch> batches);

  const Options options_;
  Metrics& metrics_;
  Database database_;

  // The task's alone.
  SignalTables tables_;
  std::vector<SignalBatch> writing_;
  absl::Status last_write_;
  absl::Duration next_sweep_;

  mutable absl::Mutex mutex_;
  std::deque<SignalBatch> queue_ ABSL_GUARDED_BY(mutex_);
  // One for each batch in `writing_`, and then in `queue_`.
  std::deque<Ticket> tickets_ ABSL_GUARDED_BY(mutex_);
  size_t queued_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  runtime::PeriodicTask task_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_WRITER_H_
