#ifndef OXIWARD_LIBS_ACCESS_SERVER_H_
#define OXIWARD_LIBS_ACCESS_SERVER_H_

#include <memory>
#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/server.h>

#include "libs/access/security.h"

namespace oxiward::access {

struct ServerOptions {
  std::string address;
  // They must outlive the server.
  std::vector<grpc::Service*> services;
  // A larger request ends its call with RESOURCE_EXHAUSTED.
  int most_request_bytes = 1 << 20;
  // Further calls on the connection wait their turn.
  int most_calls_per_connection = 256;
  // A connection keeps the certificates that it began with. After this, open calls go on and new
  // ones make a new connection, so that a renewed certificate comes into use.
  absl::Duration tls_connection_age = absl::Minutes(1);
};

struct Server {
  // Stop it with Shutdown and a deadline, which also turns its health to NOT_SERVING.
  std::unique_ptr<grpc::Server> grpc;
  // With the port that was chosen, if 0 was asked for.
  std::string address;
};

// Each bed has a connection, and the usual soft limit is 1,024 descriptors. StartServer calls it.
void RaiseDescriptorLimit();

// Starts a server with gRPC's health and reflection services, which drops dead peers. Each method
// must still call Security::Identify and Authorize.
absl::StatusOr<Server> StartServer(const Security& security, const ServerOptions& options);

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_SERVER_H_
