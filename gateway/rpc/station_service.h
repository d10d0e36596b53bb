#ifndef OXIWARD_GATEWAY_RPC_STATION_SERVICE_H_
#define OXIWARD_GATEWAY_RPC_STATION_SERVICE_H_

#include <memory>

#include <grpcpp/impl/service_type.h>

#include "gateway/ward/ward.h"
#include "libs/access/security.h"

namespace oxiward::gateway {

// Calls for history that may be under way at once. Each holds a thread for as long as its client
// takes, and further ones are refused so that commands never wait for them.
inline constexpr int kMaxHistoryCalls = 32;

// The Station service for the whole ward. Both arguments must outlive it.
std::unique_ptr<grpc::Service> NewStationService(Ward& ward, const access::Security& security);

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_RPC_STATION_SERVICE_H_
