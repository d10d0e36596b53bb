// Links: oxiward_gateway
//
// What the gateway reads from a request by itself: the target, the host, FHIR searches and JSON.

#include <google/protobuf/stubs/logging.h>

#include "gateway/fhir/search.h"
#include "gateway/http/url.h"
#include "gateway/json/from_proto.h"
#include "gateway/json/to_proto.h"
#include "oxiward/v1/station.pb.h"
#include "tests/fuzz/support.h"

namespace oxiward::gateway {
namespace {

using fuzz::Require;

void ReadTarget(std::string_view text) {
  const absl::StatusOr<http::Target> target = http::ParseTarget(text);
  if (!target.ok()) return;
  fhir::ParsePatientSearch(target->query).IgnoreError();
  if (const auto search = fhir::ParseObservationSearch(target->query); search.ok()) {
    Require(search->count <= fhir::kMaxPageSize, "a page is within the limit");
    Require(!search->cursor || fhir::ObservationId::Parse(search->cursor->ToString()).has_value(),
            "a cursor can be read again");
  }
  for (const auto& [key, value] : target->query) {
    v1::GetTrendsRequest trends;
    SetFromText(key, value, trends).IgnoreError();
    SetFromText(key, value, *trends.mutable_period()).IgnoreError();
    v1::SubscribeRequest subscription;
    SetFromText(key, value, subscription).IgnoreError();
  }
}

template <typename Message>
void ReadJson(std::string_view text) {
  Message message;
  if (!FromJson(text, message).ok()) return;
  Require(ParseJsonObject(ToJson(message)).ok(), "what was taken is written as valid JSON");
}

void ReadRequest(std::string_view text) {
  ReadTarget(text);
  Require(http::ParseTarget("/" + http::PercentEncode(text)).value().segments.at(0) == text,
          "any text survives as one segment of a path");
  Require(http::HostOf(text).find_first_of("/@ \r\n") == std::string::npos, "a host is a host");
  ReadJson<v1::Settings>(text);
  ReadJson<v1::SensorModel>(text);
  ReadJson<v1::Alarm>(text);
}

}  // namespace
}  // namespace oxiward::gateway

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const google::protobuf::LogSilencer quiet;
  oxiward::gateway::ReadRequest({reinterpret_cast<const char*>(data), size});
  return 0;
}
