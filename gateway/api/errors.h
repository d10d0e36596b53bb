#ifndef OXIWARD_GATEWAY_API_ERRORS_H_
#define OXIWARD_GATEWAY_API_ERRORS_H_

#include <string>
#include <string_view>

#include <absl/status/status.h>

#include "gateway/http/message.h"

namespace oxiward::gateway {

// Under /fhir the body is an OperationOutcome, and elsewhere the Error of openapi.yaml.
http::Response ErrorResponse(std::string_view path, const absl::Status& status);

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_API_ERRORS_H_
