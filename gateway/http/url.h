#ifndef OXIWARD_GATEWAY_HTTP_URL_H_
#define OXIWARD_GATEWAY_HTTP_URL_H_

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <absl/status/statusor.h>

namespace oxiward::gateway::http {

// A request's target, decoded. "/a/b%2Fc?x=1" has the segments "a" and "b/c".
struct Target {
  std::vector<std::string> segments;
  std::vector<std::pair<std::string, std::string>> query;
};

absl::StatusOr<Target> ParseTarget(std::string_view target);

// Leaves only letters, digits and "-._~" as they are.
std::string PercentEncode(std::string_view text);

// The host of HOST[:PORT], in lower case and without an IPv6 address's brackets. Empty if the text
// is anything else.
std::string HostOf(std::string_view text);

}  // namespace oxiward::gateway::http

#endif  // OXIWARD_GATEWAY_HTTP_URL_H_
