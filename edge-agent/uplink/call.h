#ifndef OXIWARD_EDGE_AGENT_UPLINK_CALL_H_
#define OXIWARD_EDGE_AGENT_UPLINK_CALL_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <absl/status/status.h>

#include "edge-agent/spool/stream.h"
#include "libs/runtime/event.h"

namespace oxiward::edge {

// One Ingest.Stream call, which never blocks the one thread that uses it. Destroying it cancels it.
class Call {
 public:
  struct News {
    std::vector<v1::IngestResponse> responses;
    // Set once the call has ended, or has been silent for so long that the link must be broken.
    std::optional<absl::Status> end;
  };

  virtual ~Call() = default;

  // False while earlier blocks are still waiting for the network.
  virtual bool HasRoom() const = 0;
  // Sends the entry's record first, unless that was the last one sent.
  virtual void Send(const Entry& entry, bool warm_up) = 0;
  // Closes the sending side, after what has been sent. Further calls of it do nothing.
  virtual void Finish() = 0;
  // What has happened since the last Poll.
  virtual News Poll() = 0;
};

// Starts a call on a connection of its own. `wake` is set whenever there is news or room, and must
// outlive the call.
using Dialer = std::function<std::unique_ptr<Call>(const std::string& address, v1::Hello hello,
                                                   runtime::Event& wake)>;

// Whether the processor has said no, so that the same call would get the same answer.
inline bool IsRefusal(const absl::Status& status) {
  return absl::IsInvalidArgument(status) || absl::IsPermissionDenied(status) ||
         absl::IsUnauthenticated(status) || absl::IsUnimplemented(status);
}

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_UPLINK_CALL_H_
