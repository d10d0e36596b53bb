#ifndef OXIWARD_GATEWAY_HTTP_LIMITS_H_
#define OXIWARD_GATEWAY_HTTP_LIMITS_H_

#include <cstddef>

#include <absl/time/time.h>

namespace oxiward::gateway::http {

struct Limits {
  // The request line and headers.
  size_t header_bytes = 16 << 10;
  // A catalogue of some hundreds of sensor models, the largest request, fits.
  size_t body_bytes = 256 << 10;
  // Responses that clients have yet to take. Past this only small ones, such as the answer to an
  // acknowledgement, are sent.
  size_t unsent_bytes = 256 << 20;
  size_t connections = 2000;
  // A wall of tabs on one computer fits, and one computer cannot take every connection.
  size_t connections_per_address = 200;
  // For the TLS handshake, and then for each whole request, counted from the previous response.
  absl::Duration request_time = absl::Seconds(15);
  // To make a response and have the client take it.
  absl::Duration response_time = absl::Seconds(120);
  // For a WebSocket's client to take a message, or to answer a ping.
  absl::Duration stream_stall_time = absl::Seconds(20);
};

}  // namespace oxiward::gateway::http

#endif  // OXIWARD_GATEWAY_HTTP_LIMITS_H_
