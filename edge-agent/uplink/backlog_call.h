#ifndef OXIWARD_EDGE_AGENT_UPLINK_BACKLOG_CALL_H_
#define OXIWARD_EDGE_AGENT_UPLINK_BACKLOG_CALL_H_

#include <deque>
#include <memory>
#include <optional>

#include <absl/status/status.h>

#include "edge-agent/spool/spool.h"
#include "edge-agent/uplink/call.h"
#include "libs/runtime/event.h"

namespace oxiward::edge {

// Carries one range of a stream from the spool to a processor, after its warm-up.
class BacklogCall {
 public:
  // `speed` is in times real time. `spool` and `stream` must outlive it.
  BacklogCall(std::unique_ptr<Call> call, Spool& spool, const Stream& stream, Range range,
              double speed);

  // Blocks until the call ends or `stop` is set. `wake` is the call's, and must be set after `stop`
  // is. OK means that the start of the range, at the least, is no longer pending.
  absl::Status Run(runtime::Event& wake, const runtime::Event& stop);

  bool welcomed() const { return began_.has_value(); }

 private:
  absl::Status Hear(const v1::IngestResponse& response);
  absl::Status LoadWarmUp();
  absl::Status LoadMore();
  // Returns how long to wait before trying to send more.
  absl::StatusOr<absl::Duration> SendDue();

  const std::unique_ptr<Call> call_;
  Spool& spool_;
  const Stream& stream_;
  const Range range_;
  const double speed_;

  Range unloaded_;
  std::deque<EntryPtr> loaded_;
  std::optional<absl::Duration> began_;
  std::optional<int64_t> end_index_;
  int64_t paced_samples_ = 0;
  bool committed_ = false;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_UPLINK_BACKLOG_CALL_H_
