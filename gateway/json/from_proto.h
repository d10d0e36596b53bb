#ifndef OXIWARD_GATEWAY_JSON_FROM_PROTO_H_
#define OXIWARD_GATEWAY_JSON_FROM_PROTO_H_

#include <string>

#include <google/protobuf/message.h>

#include "gateway/json/writer.h"

namespace oxiward::gateway {

// Writes any of the protocol's messages in the form that openapi.yaml describes. A Reading gains
// its `advice`, and a Bed its reading's `spo2`, `pulse_rate` and `status`.
void WriteJson(const google::protobuf::Message& message, JsonWriter& out);
std::string ToJson(const google::protobuf::Message& message);

// The field's name, with "_s" added for a duration.
std::string JsonKey(const google::protobuf::FieldDescriptor& field);

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_JSON_FROM_PROTO_H_
