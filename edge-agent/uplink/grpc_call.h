#ifndef OXIWARD_EDGE_AGENT_UPLINK_GRPC_CALL_H_
#define OXIWARD_EDGE_AGENT_UPLINK_GRPC_CALL_H_

#include <string>

#include "edge-agent/uplink/call.h"
#include "libs/access/security.h"

namespace oxiward::edge {

// Makes real calls, in the name of `edge_id`. `security` must outlive the result.
Dialer GrpcDialer(const access::Security& security, std::string edge_id);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_UPLINK_GRPC_CALL_H_
