#ifndef OXIWARD_EDGE_AGENT_SAMPLER_H_
#define OXIWARD_EDGE_AGENT_SAMPLER_H_

#include <optional>
#include <thread>

#include <absl/status/status.h>
#include <absl/synchronization/mutex.h>

#include "edge-agent/local/annunciator.h"
#include "edge-agent/local/local_alarms.h"
#include "edge-agent/local/orders_store.h"
#include "edge-agent/sources/block_cutter.h"
#include "edge-agent/sources/record_watcher.h"
#include "edge-agent/sources/source.h"
#include "edge-agent/sources/stream_clock.h"
#include "edge-agent/spool/spool.h"
#include "edge-agent/uplink/live_sender.h"
#include "libs/runtime/event.h"

namespace oxiward::edge {

// The samples' thread. It takes them from the source and gives each block to the spool, the live
// call and the local alarms. With a real sensor it waits for no disk, network or command.
class Sampler {
 public:
  // All must outlive the sampler.
  struct Parts {
    Source& source;
    StreamClock& clock;
    const RecordWatcher& records;
    OrdersStore& orders;
    Spool& spool;
    LiveSender& live;
    Annunciator& annunciator;
  };

  explicit Sampler(const Parts& parts);
  // Hands on the last samples, and ends the live call's input.
  ~Sampler();

  // Set once there will be no more blocks: OK, or what is wrong with the input. Thread-safe.
  std::optional<absl::Status> end() const;

 private:
  void Run();
  void AwaitWelcome();
  absl::Status TakeSamples();
  void HandOn(const Source::Run& block);
  void MindAlarms();

  const Parts parts_;
  const bool can_wait_;
  BlockCutter cutter_;
  LocalAlarms alarms_;
  uint64_t blocks_ = 0;
  runtime::Event stop_;
  mutable absl::Mutex mutex_;
  std::optional<absl::Status> end_ ABSL_GUARDED_BY(mutex_);
  std::thread thread_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SAMPLER_H_
