#ifndef OXIWARD_GATEWAY_JSON_TO_PROTO_H_
#define OXIWARD_GATEWAY_JSON_TO_PROTO_H_

#include <string_view>

#include <absl/status/statusor.h>
#include <google/protobuf/message.h>
#include <google/protobuf/struct.pb.h>

namespace oxiward::gateway {

// A sensor catalogue, the deepest request, has 10 levels.
inline constexpr int kMaxJsonDepth = 16;

// Parses an object. An error never quotes the text, which may hold a password or a name.
absl::StatusOr<google::protobuf::Struct> ParseJsonObject(std::string_view text);

// The inverse of WriteJson. It refuses unknown fields, and takes null for absent.
absl::Status FromJson(std::string_view text, google::protobuf::Message& message);

// Sets the field that has this JSON key from the text of a URL's parameter. A list's items are
// joined by commas.
absl::Status SetFromText(std::string_view key, std::string_view text,
                         google::protobuf::Message& message);

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_JSON_TO_PROTO_H_
