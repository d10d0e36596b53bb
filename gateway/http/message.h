#ifndef OXIWARD_GATEWAY_HTTP_MESSAGE_H_
#define OXIWARD_GATEWAY_HTTP_MESSAGE_H_

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <absl/status/statusor.h>

namespace oxiward::gateway::http {

struct Request {
  std::string method;
  // The path and query, as sent.
  std::string target;
  // By lower-case name. A repeated header's values are joined by "; ".
  std::map<std::string, std::string> headers;
  std::string body;
  // The client's IP address.
  std::string peer;
  bool wants_websocket = false;

  // Empty if it is absent.
  std::string Header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? "" : found->second;
  }
};

// The messages of a WebSocket on which only the server speaks.
class Stream {
 public:
  virtual ~Stream() = default;

  // The next message, or "" if none is due. It must not block. An error closes the socket: with
  // 4401 for UNAUTHENTICATED, 1013 for RESOURCE_EXHAUSTED, and otherwise 1001.
  virtual absl::StatusOr<std::string> Next() = 0;
};

struct Response {
  int status = 200;
  std::vector<std::pair<std::string, std::string>> headers;
  std::string body;
  // If set, the connection becomes a WebSocket. The stream calls `wake`, from any thread, when Next
  // may have something, and never once it has been destroyed.
  std::function<std::unique_ptr<Stream>(std::function<void()> wake)> open_stream;
};

// What a server serves.
class Handler {
 public:
  using Reply = std::function<void(Response)>;

  virtual ~Handler() = default;

  // Called on the server's one thread, so it must not block. `reply` is to be called at most once,
  // from any thread, and must be destroyed before the server is.
  virtual void Handle(Request request, Reply reply) = 0;
  // The response to a request that the server itself refuses.
  virtual Response Refuse(int status, const std::string& message) = 0;
};

}  // namespace oxiward::gateway::http

#endif  // OXIWARD_GATEWAY_HTTP_MESSAGE_H_
