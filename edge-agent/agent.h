#ifndef OXIWARD_EDGE_AGENT_AGENT_H_
#define OXIWARD_EDGE_AGENT_AGENT_H_

#include <filesystem>
#include <string>
#include <vector>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "edge-agent/sources/open_source.h"
#include "libs/access/security.h"

namespace oxiward::edge {

// Named after the flags.
struct AgentOptions {
  std::string bed;
  std::vector<std::string> processors;
  std::filesystem::path state_dir;
  access::SecurityOptions security;
  SourceOptions source;
  std::string alarm_command;
  std::string metrics;
  absl::Duration retention = absl::Hours(72);
  double backlog_speed = 200;
};

// Streams the bed until a stop is asked for, or the source has ended and nothing is left to send.
// In the second case, OK means that all of this run's signal is committed.
absl::Status RunAgent(const AgentOptions& options);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_AGENT_H_
