#include "gateway/api/errors.h"

#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>

#include "gateway/api/exchange.h"
#include "gateway/fhir/resources.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway {
namespace {

struct ErrorRow {
  absl::StatusCode code;
  int http_status;
  std::string_view fhir_issue;
};

constexpr auto kErrors = std::to_array<ErrorRow>({
    {absl::StatusCode::kInvalidArgument, 400, "invalid"},
    {absl::StatusCode::kOutOfRange, 400, "invalid"},
    {absl::StatusCode::kUnauthenticated, 401, "login"},
    {absl::StatusCode::kPermissionDenied, 403, "forbidden"},
    {absl::StatusCode::kNotFound, 404, "not-found"},
    {absl::StatusCode::kUnimplemented, 405, "not-supported"},
    {absl::StatusCode::kFailedPrecondition, 409, "conflict"},
    {absl::StatusCode::kAborted, 409, "conflict"},
    {absl::StatusCode::kAlreadyExists, 409, "conflict"},
    {absl::StatusCode::kResourceExhausted, 429, "throttled"},
    {absl::StatusCode::kUnavailable, 503, "transient"},
    {absl::StatusCode::kDeadlineExceeded, 504, "timeout"},
    // And every other code.
    {absl::StatusCode::kInternal, 500, "exception"},
});

}  // namespace

http::Response ErrorResponse(std::string_view path, const absl::Status& status) {
  const ErrorRow& row = *std::find_if(kErrors.begin(), kErrors.end() - 1,
                                      [&](const ErrorRow& r) { return r.code == status.code(); });
  http::Response response;
  if (path.starts_with("/fhir")) {
    response = fhir::OperationOutcome(row.fhir_issue, runtime::Message(status));
  } else {
    JsonWriter out;
    out.Object().Key("error").Object();
    out.Member("code", absl::AsciiStrToLower(absl::StatusCodeToString(status.code())));
    out.Member("message", runtime::Message(status));
    response = api::JsonResponse(out.EndObject().EndObject().Take());
  }
  response.status = row.http_status;
  if (response.status == 401) response.headers.emplace_back("WWW-Authenticate", "Bearer");
  return response;
}

}  // namespace oxiward::gateway
