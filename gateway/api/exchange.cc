#include "gateway/api/exchange.h"

#include <set>

#include <absl/strings/match.h>

#include "gateway/json/to_proto.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"

namespace oxiward::gateway::api {

std::string BedOf(const Call& call) {
  return call.path.contains("bed") ? call.path.at("unit") + "/" + call.path.at("bed") : "";
}

absl::Status ReadQuery(const Call& call, google::protobuf::Message& message, v1::Period* period) {
  std::set<std::string> given = {"bed"};
  for (const auto& [key, value] : call.target.query) {
    if (!given.insert(key).second) {
      return absl::InvalidArgumentError(absl::StrCat(wire::Quote(key), " is given twice"));
    }
    const bool is_own = period == nullptr || message.GetDescriptor()->FindFieldByName(key);
    RETURN_IF_ERROR(SetFromText(key, value, is_own ? message : *period));
  }
  if (period != nullptr) period->set_bed(BedOf(call));
  return absl::OkStatus();
}

absl::Status RefuseQuery(const Call& call) {
  if (call.target.query.empty()) return absl::OkStatus();
  return absl::InvalidArgumentError("this route takes no parameters");
}

absl::Status CheckJsonBody(const Call& call) {
  if (!absl::StartsWithIgnoreCase(call.request.Header("content-type"), "application/json")) {
    return absl::InvalidArgumentError("send the body with \"Content-Type: application/json\"");
  }
  return RefuseQuery(call);
}

absl::Status ReadBody(const Call& call, google::protobuf::Message& message) {
  RETURN_IF_ERROR(CheckJsonBody(call));
  return FromJson(call.request.body, message);
}

http::Response JsonResponse(std::string json) {
  return {.headers = {{"Content-Type", "application/json"}}, .body = std::move(json)};
}

}  // namespace oxiward::gateway::api
