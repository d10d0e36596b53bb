#ifndef OXIWARD_EDGE_AGENT_UPLINK_BACKLOG_SENDER_H_
#define OXIWARD_EDGE_AGENT_UPLINK_BACKLOG_SENDER_H_

#include <functional>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include <absl/status/status.h>
#include <absl/synchronization/mutex.h>

#include "edge-agent/spool/spool.h"
#include "edge-agent/uplink/call.h"
#include "edge-agent/uplink/live_sender.h"
#include "libs/runtime/event.h"

namespace oxiward::edge {

// Sends what the live call has left behind, earlier runs included, on a thread of its own. It waits
// while there is no live call, unless none is needed any more. Thread-safe.
class BacklogSender {
 public:
  struct Options {
    std::vector<std::string> addresses;
    Dialer dial;
    std::function<LiveSender::State()> live;
    // Times real time. Slow enough to leave a weak link to the live call.
    double speed = 200;
  };

  // `spool` must outlive it.
  BacklogSender(Options options, Spool& spool);
  // Cancels the call.
  ~BacklogSender();

  // Whether everything has been either sent or set aside.
  bool Drained() const;
  // Why a stream, or a long stretch of it, has been set aside, if it has. That stays in the spool
  // and is tried again now and then, since a certificate or the catalogue may change.
  absl::Status Refusal(int64_t stream) const;

 private:
  static constexpr uint64_t kMostBlocksInACall = 9000;

  // A refusal does not say which block it means, so calls shrink until they have found it.
  struct Search {
    uint64_t call_blocks = kMostBlocksInACall;
    int refused_in_a_row = 0;
  };

  struct SetAside {
    absl::Status why;
    RangeSet blocks;
    absl::Duration until;
  };

  // The stream's pending blocks that are not set aside.
  RangeSet Sendable(const Stream& stream) const;
  void Reconsider();
  void Run();
  // Returns false if it is worth pausing before the next try.
  bool SendSome(const std::vector<Stream>& streams, size_t index, Range range);
  bool Refused(const Stream& stream, Range range, uint64_t tried_blocks, bool welcomed,
               const absl::Status& status);

  const Options options_;
  Spool& spool_;
  runtime::Event wake_;
  runtime::Event stop_;

  // These belong to the thread.
  size_t address_ = 0;
  std::map<int64_t, Search> searches_;
  absl::StatusCode logged_ = absl::StatusCode::kOk;

  mutable absl::Mutex mutex_;
  std::map<int64_t, SetAside> set_aside_ ABSL_GUARDED_BY(mutex_);
  std::thread thread_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_UPLINK_BACKLOG_SENDER_H_
