#ifndef OXIWARD_EDGE_AGENT_UPLINK_LIVE_SENDER_H_
#define OXIWARD_EDGE_AGENT_UPLINK_LIVE_SENDER_H_

#include <atomic>
#include <functional>
#include <string>
#include <thread>
#include <vector>

#include <absl/status/status.h>
#include <absl/synchronization/mutex.h>

#include "edge-agent/spool/spool.h"
#include "edge-agent/uplink/call.h"
#include "edge-agent/uplink/recent_blocks.h"
#include "libs/runtime/event.h"

namespace oxiward::edge {

// Keeps a live call open to one of the processors, on a thread of its own. Thread-safe.
class LiveSender {
 public:
  struct Options {
    std::vector<std::string> addresses;
    Dialer dial;
    // These two are called on the sender's thread, and must not block.
    std::function<void(const v1::Orders&)> on_orders;
    // With the time since the stream's origin, by the processor's clock.
    std::function<void(absl::Duration)> on_time;
    // The longest wait once every address has failed.
    absl::Duration retry_pause = absl::Seconds(1);
  };
  struct State {
    // OK while a processor is listening, and otherwise why none is.
    absl::Status link = absl::UnavailableError("connecting");
    // The processor that last answered, as an index of `addresses`.
    size_t address = 0;
    // This run's blocks before this one are no longer the live call's business.
    uint64_t backlog_end = 1;
    // Nothing more will be sent live.
    bool finished = false;
    int64_t connections = 0;
  };

  // `spool` must outlive it.
  LiveSender(Options options, Spool& spool);
  // Cancels the call.
  ~LiveSender();

  // REQUIRES: the stream's next block, which the spool already has.
  void Push(EntryPtr entry);
  // There will be no more blocks.
  void End();
  // Whether a working call has fallen behind. A source that can wait should.
  bool Crowded() const;
  State state() const;

 private:
  // What is known of one call.
  struct Progress {
    bool welcomed = false;
    bool closed = false;
    absl::Time origin;
    uint64_t first_live = 0;
    std::optional<int64_t> end_index;
  };

  void Run();
  absl::Status RunCall(size_t address, Progress& progress);
  void Welcome(const v1::Welcome& welcome, size_t address, Progress& progress);
  void Hear(const v1::IngestResponse& response, const Progress& progress);
  absl::Status SendReady(Call& call, Progress& progress);
  // Returns how long to wait before the next call.
  absl::Duration Recover(const absl::Status& status, size_t address, bool tried_all);
  void SetBacklogEnd(uint64_t sequence);

  const Options options_;
  Spool& spool_;
  const Stream stream_;  // As it began.
  RecentBlocks recent_;
  runtime::Event wake_;
  runtime::Event stop_;
  std::atomic<bool> ended_ = false;

  // These belong to the thread.
  uint64_t last_sent_ = 0;
  uint64_t earliest_ = 1;  // No block before this one may be sent, even as warm-up.
  std::vector<absl::StatusCode> logged_;

  mutable absl::Mutex mutex_;
  State state_ ABSL_GUARDED_BY(mutex_);
  std::thread thread_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_UPLINK_LIVE_SENDER_H_
