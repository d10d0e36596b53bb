#ifndef OXIWARD_EDGE_AGENT_IDENTITY_H_
#define OXIWARD_EDGE_AGENT_IDENTITY_H_

#include <filesystem>
#include <string>

#include "edge-agent/sources/source.h"
#include "edge-agent/spool/stream.h"

namespace oxiward::edge {

// What tells this bedside unit from others. It is made once, and kept in the state folder if the
// disk allows.
std::string EdgeId(const std::filesystem::path& state_dir);

// A stream that starts now.
Stream NewStream(const std::string& bed, const Source::Description& source);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_IDENTITY_H_
