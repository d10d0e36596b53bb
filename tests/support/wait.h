#ifndef OXIWARD_TESTS_SUPPORT_WAIT_H_
#define OXIWARD_TESTS_SUPPORT_WAIT_H_

#include <functional>

#include <absl/time/time.h>

namespace oxiward::test {

// Long enough for a loaded machine. Only a test that fails waits this long.
inline constexpr absl::Duration kPatience = absl::Seconds(60);

// Polls until `condition` holds, and returns whether it did in time.
[[nodiscard]] bool Eventually(const std::function<bool()>& condition,
                              absl::Duration timeout = kPatience);

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_WAIT_H_
