#include "gateway/api/site.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "gateway/api/errors.h"
#include "gateway/api/exchange.h"
#include "gateway/api/handlers.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/ids.h"

namespace oxiward::gateway {
namespace {

struct LaneRow {
  size_t threads;
  size_t most_waiting;
  // For one caller at one address.
  http::RateLimiter::Rate rate;
};

// In the order of Lane. One login at a time bounds Argon2's memory, and leaves alarms a core.
constexpr auto kLanes = std::to_array<LaneRow>({
    /*kAtOnce=*/{0, 0, {500, absl::Milliseconds(20)}},
    /*kWard=*/{1, 256, {500, absl::Milliseconds(10)}},
    /*kAcknowledge=*/{16, 512, {500, absl::Milliseconds(20)}},
    /*kCommand=*/{4, 256, {200, absl::Milliseconds(50)}},
    /*kHistory=*/{4, 64, {200, absl::Milliseconds(50)}},
    /*kLogin=*/{1, 64, {50, absl::Milliseconds(500)}},
});

constexpr char kContentSecurityPolicy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'";

using Placeholders = std::map<std::string, std::string>;

std::optional<Placeholders> Match(const Route& route, const http::Target& target) {
  const std::vector<absl::string_view> pattern =
      absl::StrSplit(absl::string_view(route.path.data() + 1, route.path.size() - 1), '/');
  if (pattern.size() != target.segments.size()) return std::nullopt;
  Placeholders values;
  for (size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i].front() == '{') {
      values[std::string(pattern[i].begin() + 1, pattern[i].end() - 1)] = target.segments[i];
    } else if (pattern[i] != target.segments[i]) {
      return std::nullopt;
    }
  }
  return values;
}

absl::Status CheckPlaceholders(const Call& call) {
  for (const auto& [name, value] : call.path) {
    if (runtime::Printable(value) != value) {
      return absl::InvalidArgumentError(absl::StrCat("the ", name, " must be printable UTF-8"));
    }
  }
  return call.path.contains("bed") ? wire::CheckBedId(api::BedOf(call)) : absl::OkStatus();
}

bool Serves(std::string_view method, const http::Request& request) {
  return method == request.method || (method == "GET" && request.method == "HEAD");
}

}  // namespace

struct Site::LaneState {
  explicit LaneState(const LaneRow& row) : limiter(row.rate), pool(row.threads, row.most_waiting) {}

  http::RateLimiter limiter;
  http::WorkerPool pool;
};

Site::Site(Ward& ward, Options options) : ward_(ward), options_(std::move(options)) {
  for (const LaneRow& row : kLanes) lanes_.push_back(std::make_unique<LaneState>(row));
}

Site::~Site() = default;

void Site::Handle(http::Request request, Reply reply) {
  const std::string url = request.target;
  const Route* route = nullptr;
  const absl::Status refusal = [&] {
    ASSIGN_OR_RETURN(std::string origin, CheckOrigin(request));
    ASSIGN_OR_RETURN(http::Target target, http::ParseTarget(url));
    for (const Route& candidate : Routes()) {
      if (!Serves(candidate.method, request)) continue;
      std::optional<Placeholders> path = Match(candidate, target);
      if (!path) continue;
      route = &candidate;
      std::string secret = api::FindSecret(request);
      ASSIGN_OR_RETURN(access::Identity who, Identify(candidate, secret));
      return Submit(candidate,
                    {std::move(request), std::move(target), *std::move(path), std::move(origin),
                     std::move(secret), Desk(ward_, std::move(who)), ward_, options_.authenticator},
                    reply);
    }
    reply(Finish(nullptr, ServeUnrouted(request, target)));
    return absl::OkStatus();
  }();
  if (!refusal.ok()) reply(Finish(route, ErrorResponse(url, refusal)));
}

http::Response Site::Refuse(int status, const std::string& message) {
  const auto code =
      status < 500 ? absl::StatusCode::kInvalidArgument : absl::StatusCode::kUnavailable;
  http::Response response = ErrorResponse("", absl::Status(code, message));
  response.status = status;
  return Finish(nullptr, std::move(response));
}

Site::ResponseCounts Site::response_counts() const {
  const absl::MutexLock lock(&mutex_);
  return response_counts_;
}

// Another site's page can make a browser send requests here, either directly, which shows in
// Origin, or by pointing a name of its own at this address, which shows in Host.
absl::StatusOr<std::string> Site::CheckOrigin(const http::Request& request) const {
  const bool secure = options_.authenticator != nullptr;
  const std::string host = absl::AsciiStrToLower(request.Header("host"));
  // A browser always sends Host, and an HTTP/1.0 script need not.
  const std::string name =
      request.headers.contains("host") || secure ? http::HostOf(host) : "localhost";
  if (name.empty() || !options_.is_own_host(name)) {
    return absl::PermissionDeniedError(absl::StrCat(
        wire::Quote(host), " is not a name of this gateway; use ",
        secure ? "one that its certificate names" : "localhost", ", or add it with --allow-host"));
  }
  std::string origin = absl::StrCat(secure ? "https://" : "http://", host.empty() ? name : host);
  if (request.headers.contains("origin") &&
      absl::AsciiStrToLower(request.Header("origin")) != origin) {
    return absl::PermissionDeniedError("requests from another site's pages are refused");
  }
  return origin;
}

absl::StatusOr<access::Identity> Site::Identify(const Route& route,
                                                const std::string& secret) const {
  if (options_.authenticator == nullptr) {
    return access::Identity{.name = "local", .role = access::Role::kLocal};
  }
  if (route.open) return access::Identity();
  return options_.authenticator->Identify(secret);
}

absl::Status Site::Submit(const Route& route, Call call, const Reply& reply) {
  RETURN_IF_ERROR(CheckPlaceholders(call));
  LaneState& lane = *lanes_[static_cast<size_t>(route.lane)];
  const std::string caller = call.request.peer + " " + call.desk.who().name;
  if (lane.limiter.Take(caller, options_.clock()) > absl::ZeroDuration()) {
    return absl::ResourceExhaustedError("too many requests of this kind; try again in a second");
  }
  auto task = [this, &route, call = std::make_shared<const Call>(std::move(call)), reply] {
    Outcome outcome = route.handle(*call);
    reply(Finish(&route,
                 outcome.ok() ? *std::move(outcome) : ErrorResponse(route.path, outcome.status())));
  };
  if (route.lane == Lane::kAtOnce) {
    task();
  } else if (!lane.pool.Submit(std::move(task))) {
    return absl::UnavailableError("too many requests of this kind are waiting; try again shortly");
  }
  return absl::OkStatus();
}

http::Response Site::ServeUnrouted(const http::Request& request, const http::Target& target) const {
  const std::string path = "/" + absl::StrJoin(target.segments, "/");
  std::vector<std::string> allowed;
  for (const Asset& asset : options_.assets) {
    if (asset.path != (path == "/" ? "/index.html" : path)) continue;
    if (Serves("GET", request)) {
      return {.headers = {{"Content-Type", std::string(asset.content_type)}},
              .body = std::string(asset.bytes)};
    }
    allowed.emplace_back("GET");
  }
  for (const Route& route : Routes()) {
    if (Match(route, target)) allowed.emplace_back(route.method);
  }
  if (allowed.empty()) {
    return ErrorResponse(path, absl::NotFoundError("nothing is here; /api/v1/openapi.yaml and "
                                                   "/fhir/metadata list the routes"));
  }
  const std::string methods = absl::StrJoin(allowed, ", ");
  http::Response response = ErrorResponse(path, absl::UnimplementedError("this takes " + methods));
  response.headers.emplace_back("Allow", methods);
  return response;
}

http::Response Site::Finish(const Route* route, http::Response response) {
  response.headers.insert(response.headers.end(),
                          {{"Content-Security-Policy", kContentSecurityPolicy},
                           {"X-Content-Type-Options", "nosniff"},
                           {"Cross-Origin-Resource-Policy", "same-origin"},
                           {"Referrer-Policy", "same-origin"},
                           {"Cache-Control", "no-store"}});
  const std::string label =
      route == nullptr ? "other" : std::string(route->method) + " " + std::string(route->path);
  const absl::MutexLock lock(&mutex_);
  ++response_counts_[{label, response.open_stream ? 101 : response.status}];
  return response;
}

}  // namespace oxiward::gateway
