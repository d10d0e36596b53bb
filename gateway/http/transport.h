#ifndef OXIWARD_GATEWAY_HTTP_TRANSPORT_H_
#define OXIWARD_GATEWAY_HTTP_TRANSPORT_H_

// Private to the server. Asio is slow to compile: include this nowhere else.

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include <boost/asio/buffer.hpp>
#include <boost/asio/io_context.hpp>

#include "gateway/http/limits.h"
#include "gateway/http/message.h"

namespace oxiward::gateway::http {

// An accepted socket, with or without TLS. Behind this seam Beast is compiled once for both.
class Transport {
 public:
  using Done = std::function<void(boost::system::error_code, size_t bytes)>;

  virtual ~Transport() = default;

  // Whatever precedes the first request.
  virtual void Open(Done done) = 0;
  virtual void Read(boost::asio::mutable_buffer buffer, Done done) = 0;
  virtual void Write(boost::asio::const_buffer buffer, Done done) = 0;
  // Fails the operations that are under way.
  virtual void Close() = 0;
};

// What a server's connections have in common. It outlives them.
struct SharedState {
  Handler* handler = nullptr;
  Limits limits;
  // Of the responses that clients have yet to take.
  std::atomic<size_t> unsent_bytes = 0;
};

// Serves a connection until it ends.
void ServeConnection(boost::asio::io_context& io, std::unique_ptr<Transport> transport,
                     std::string peer, SharedState& shared);

}  // namespace oxiward::gateway::http

#endif  // OXIWARD_GATEWAY_HTTP_TRANSPORT_H_
