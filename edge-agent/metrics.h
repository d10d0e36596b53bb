#ifndef OXIWARD_EDGE_AGENT_METRICS_H_
#define OXIWARD_EDGE_AGENT_METRICS_H_

#include <memory>
#include <string>

#include <absl/status/statusor.h>

#include "edge-agent/local/annunciator.h"
#include "edge-agent/sources/source.h"
#include "edge-agent/spool/spool.h"
#include "edge-agent/uplink/live_sender.h"
#include "libs/access/security.h"
#include "libs/runtime/metrics_server.h"

namespace oxiward::edge {

// What the metrics are read from. All must outlive the server.
struct Measured {
  const SourceCounters& source;
  const Spool& spool;
  const LiveSender& live;
  const Annunciator& annunciator;
  const access::Security& security;
};

// It is ready while a processor is listening.
absl::StatusOr<std::unique_ptr<runtime::MetricsServer>> ServeMetrics(const std::string& address,
                                                                     const Measured& measured);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_METRICS_H_
