#ifndef OXIWARD_EDGE_AGENT_UPLINK_HELLO_H_
#define OXIWARD_EDGE_AGENT_UPLINK_HELLO_H_

#include <span>
#include <string>

#include <absl/time/time.h>

#include "edge-agent/spool/stream.h"

namespace oxiward::edge {

// The Hello for `streams[index]`, without its edge id and purpose. `streams` are oldest first and
// end with this run's, and `now` is monotonic. The wall clock plays no part: it may say 1970.
v1::Hello MakeHello(std::span<const Stream> streams, size_t index, absl::Duration now);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_UPLINK_HELLO_H_
