#ifndef OXIWARD_GATEWAY_API_ROUTE_H_
#define OXIWARD_GATEWAY_API_ROUTE_H_

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include "gateway/accounts/authenticator.h"
#include "gateway/http/message.h"
#include "gateway/http/url.h"
#include "gateway/ward/desk.h"

namespace oxiward::gateway {

// A request that has been matched to its route, and whose caller is known.
struct Call {
  http::Request request;
  http::Target target;
  // The values of the route's {placeholders}.
  std::map<std::string, std::string> path;
  // Such as "https://ward.example:8443".
  std::string origin;
  // The session or token that was shown.
  std::string secret;
  Desk desk;
  Ward& ward;
  // Null under --insecure.
  Authenticator* authenticator;
};

using Outcome = absl::StatusOr<http::Response>;

// Each lane has threads and a rate of its own, so slow work delays only its own kind.
enum class Lane : uint8_t {
  // On the server's thread, which carries the live streams: only for what takes microseconds.
  kAtOnce,
  kWard,
  // A hung processor holds up commands to it, and must not hold up every acknowledgement.
  kAcknowledge,
  kCommand,
  kHistory,
  kLogin,
};

struct Route {
  std::string_view method;
  std::string_view path;
  Lane lane;
  Outcome (*handle)(const Call&);
  // Whether it needs no identity. What an identity may do is for the Desk to say.
  bool open = false;
};

// Everything that is served, except the files that are built in.
std::span<const Route> Routes();

// A file that is built into the program.
struct Asset {
  std::string_view path;
  std::string_view content_type;
  std::string_view bytes;
};

// The page and openapi.yaml. The build generates this, for the program alone.
std::vector<Asset> EmbeddedAssets();

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_API_ROUTE_H_
