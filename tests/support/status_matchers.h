#ifndef OXIWARD_TESTS_SUPPORT_STATUS_MATCHERS_H_
#define OXIWARD_TESTS_SUPPORT_STATUS_MATCHERS_H_

#include <absl/status/statusor.h>
#include <absl/strings/match.h>
#include <gmock/gmock.h>

namespace oxiward::test {

inline const absl::Status& StatusOf(const absl::Status& status) { return status; }
template <typename T>
const absl::Status& StatusOf(const absl::StatusOr<T>& result) {
  return result.status();
}

// For a Status or a StatusOr: an error whose message holds `text`.
MATCHER_P(IsRefusal, text, "is an error that says " + testing::PrintToString(text)) {
  *result_listener << "it is " << StatusOf(arg);
  return absl::StrContains(StatusOf(arg).message(), text);
}

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_STATUS_MATCHERS_H_
