#ifndef OXIWARD_GATEWAY_API_EXCHANGE_H_
#define OXIWARD_GATEWAY_API_EXCHANGE_H_

// Reading a call into a message, and making a response of one.

#include <string>

#include <google/protobuf/message.h>

#include "gateway/api/route.h"
#include "gateway/json/from_proto.h"

namespace oxiward::gateway::api {

// From the path's unit and bed. Empty if the route has none.
std::string BedOf(const Call& call);

// Each parameter sets the field of its name in `message`, or else in `period` if that is given,
// which also gets the path's bed.
absl::Status ReadQuery(const Call& call, google::protobuf::Message& message,
                       v1::Period* period = nullptr);
// For a route that takes no parameter.
absl::Status RefuseQuery(const Call& call);
// Refuses a body that is not declared as JSON, which is all that another site's form could send.
absl::Status CheckJsonBody(const Call& call);
absl::Status ReadBody(const Call& call, google::protobuf::Message& message);

http::Response JsonResponse(std::string json);

template <typename Message>
Outcome Respond(const absl::StatusOr<Message>& message) {
  if (!message.ok()) return message.status();
  return JsonResponse(ToJson(*message));
}

}  // namespace oxiward::gateway::api

#endif  // OXIWARD_GATEWAY_API_EXCHANGE_H_
