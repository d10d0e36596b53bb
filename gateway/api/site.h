#ifndef OXIWARD_GATEWAY_API_SITE_H_
#define OXIWARD_GATEWAY_API_SITE_H_

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <absl/base/thread_annotations.h>
#include <absl/synchronization/mutex.h>

#include "gateway/api/route.h"
#include "gateway/http/rate_limiter.h"
#include "gateway/http/worker_pool.h"
#include "libs/runtime/clock.h"

namespace oxiward::gateway {

// Everything that the gateway serves over HTTP. It checks where a request comes from and who sends
// it, and passes it to its route's lane. Destroy it after stopping the server, and before
// destroying the server.
class Site final : public http::Handler {
 public:
  struct Options {
    // Null under --insecure, which also means plain HTTP. It must outlive the server.
    Authenticator* authenticator = nullptr;
    // Whether this is one of the gateway's own names or addresses.
    std::function<bool(const std::string& host)> is_own_host;
    std::vector<Asset> assets;
    // What rates are timed by.
    std::function<absl::Duration()> clock = runtime::MonotonicNow;
  };

  // By the route, such as "GET /api/v1/beds", and the status code.
  using ResponseCounts = std::map<std::pair<std::string, int>, uint64_t>;

  Site(Ward& ward, Options options);
  ~Site() override;

  void Handle(http::Request request, Reply reply) override;
  http::Response Refuse(int status, const std::string& message) override;

  ResponseCounts response_counts() const;

 private:
  struct LaneState;

  // The origin by which the caller knows the gateway.
  absl::StatusOr<std::string> CheckOrigin(const http::Request& request) const;
  absl::StatusOr<access::Identity> Identify(const Route& route, const std::string& secret) const;
  // An error is a refusal, and then `reply` has not been called.
  absl::Status Submit(const Route& route, Call call, const Reply& reply);
  http::Response ServeUnrouted(const http::Request& request, const http::Target& target) const;
  // Adds the headers that every response has, and counts it.
  http::Response Finish(const Route* route, http::Response response);

  Ward& ward_;
  const Options options_;
  mutable absl::Mutex mutex_;
  ResponseCounts response_counts_ ABSL_GUARDED_BY(mutex_);
  // By Lane. Last, since their threads use the members above.
  std::vector<std::unique_ptr<LaneState>> lanes_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_API_SITE_H_
