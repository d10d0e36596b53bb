#ifndef OXIWARD_GATEWAY_HTTP_SERVER_H_
#define OXIWARD_GATEWAY_HTTP_SERVER_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include <absl/status/statusor.h>

#include "gateway/http/limits.h"
#include "gateway/http/message.h"

namespace oxiward::gateway::http {

// Serves HTTP/1.1 and WebSockets on one thread of its own. Thread-safe.
class Server {
 public:
  struct Options {
    // HOST:PORT. Port 0 picks a free one.
    std::string address;
    // With TLS, call SetCertificate before Start.
    bool tls = false;
    Limits limits;
    // Without TLS, takes over each socket on which a client opens with HTTP/2. Optional.
    std::function<void(int fd)> adopt_http2;
  };

  struct Counts {
    size_t connections = 0;
    uint64_t connections_refused = 0;
  };

  static absl::StatusOr<std::unique_ptr<Server>> Listen(Options options);
  virtual ~Server() = default;

  // For new connections. After an error the previous certificate stays in use.
  virtual absl::Status SetCertificate(const std::string& chain_pem, const std::string& key_pem) = 0;
  // Whether the certificate in use names this DNS name or IP address.
  virtual bool CertificateCovers(const std::string& host) const = 0;
  // Of the certificate in use. REQUIRES: there is one.
  virtual absl::Time certificate_expiry() const = 0;

  // `handler` is not called after Stop, but the streams that it opened live as long as the server.
  virtual void Start(Handler& handler) = 0;
  virtual void Stop() = 0;

  virtual uint16_t port() const = 0;
  virtual Counts counts() const = 0;
};

}  // namespace oxiward::gateway::http

#endif  // OXIWARD_GATEWAY_HTTP_SERVER_H_
