#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <spdlog/spdlog.h>

#include "gateway/api/exchange.h"
#include "gateway/api/handlers.h"
#include "gateway/json/to_proto.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway::api {
namespace {

// With this prefix a browser takes the cookie only over HTTPS, and from no other host.
constexpr char kCookieStart[] = "__Host-oxiward=";
// The longest that browsers allow. It is the gateway that ends a session.
constexpr int kCookieSeconds = 400 * 24 * 3600;

void SetCookie(const std::string& secret, http::Response& response) {
  response.headers.emplace_back(
      "Set-Cookie",
      absl::StrCat(kCookieStart, secret, "; Path=/; Secure; HttpOnly; SameSite=Strict",
                   "; Max-Age=", secret.empty() ? 0 : kCookieSeconds));
}

http::Response DescribeCaller(const access::Identity& who) {
  const bool insecure = who.role == access::Role::kLocal;
  JsonWriter out;
  out.Object().Member("name", who.name);
  out.Member("role", access::RoleName(insecure ? access::Role::kAdmin : who.role));
  out.Key("units").Array();
  for (const std::string& unit : who.units) out.String(unit);
  return JsonResponse(out.EndArray().Key("insecure").Bool(insecure).EndObject().Take());
}

absl::StatusOr<std::string> TextMember(const google::protobuf::Struct& object,
                                       const std::string& key) {
  const auto found = object.fields().find(key);
  if (object.fields_size() != 2 || found == object.fields().end() ||
      !found->second.has_string_value()) {
    return absl::InvalidArgumentError("give a name and a password as text, and nothing else");
  }
  return found->second.string_value();
}

}  // namespace

std::string FindSecret(const http::Request& request) {
  const std::string authorization = request.Header("authorization");
  constexpr absl::string_view kBearer = "Bearer ";
  if (absl::StartsWithIgnoreCase(authorization, kBearer)) {
    return authorization.substr(kBearer.size());
  }
  const std::string cookies = request.Header("cookie");
  for (absl::string_view cookie : absl::StrSplit(cookies, ';')) {
    cookie = absl::StripAsciiWhitespace(cookie);
    if (absl::ConsumePrefix(&cookie, kCookieStart)) return {cookie.begin(), cookie.end()};
  }
  return "";
}

Outcome GetSession(const Call& call) {
  http::Response response = DescribeCaller(call.desk.who());
  // Renewed, or a display would lose it after 400 days.
  if (call.authenticator != nullptr && call.request.Header("authorization").empty()) {
    SetCookie(call.secret, response);
  }
  return response;
}

Outcome LogIn(const Call& call) {
  RETURN_IF_ERROR(CheckJsonBody(call));
  ASSIGN_OR_RETURN(const google::protobuf::Struct body, ParseJsonObject(call.request.body));
  ASSIGN_OR_RETURN(const std::string name, TextMember(body, "name"));
  ASSIGN_OR_RETURN(const std::string password, TextMember(body, "password"));
  if (call.authenticator == nullptr) return DescribeCaller(call.desk.who());

  const auto secret = call.authenticator->LogIn(name, password, call.request.peer);
  if (!secret.ok()) {
    // Without the name, which is where people mistakenly type a password.
    if (!absl::IsResourceExhausted(secret.status())) {
      spdlog::warn("a login from {} failed: {}", call.request.peer,
                   runtime::Message(secret.status()));
    }
    return secret.status();
  }
  // The browser is about to overwrite the old cookie, and nobody could log that session out.
  if (!call.secret.empty()) call.authenticator->LogOut(call.secret).IgnoreError();
  ASSIGN_OR_RETURN(const access::Identity who, call.authenticator->Identify(*secret));
  spdlog::info("{} logged in from {}", who.name, call.request.peer);
  http::Response response = DescribeCaller(who);
  SetCookie(*secret, response);
  return response;
}

Outcome LogOut(const Call& call) {
  http::Response response{.status = 204};
  if (call.authenticator != nullptr) {
    RETURN_IF_ERROR(call.authenticator->LogOut(call.secret));
    SetCookie("", response);
  }
  return response;
}

}  // namespace oxiward::gateway::api
