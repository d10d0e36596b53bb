#include "tests/support/wait.h"

#include <algorithm>

#include <absl/time/clock.h>

#include "libs/runtime/clock.h"

namespace oxiward::test {

bool Eventually(const std::function<bool()>& condition, absl::Duration timeout) {
  const absl::Duration deadline = runtime::MonotonicNow() + timeout;
  absl::Duration pause = absl::Milliseconds(2);
  while (!condition()) {
    if (runtime::MonotonicNow() >= deadline) return false;
    absl::SleepFor(pause);
    pause = std::min(2 * pause, absl::Milliseconds(50));
  }
  return true;
}

}  // namespace oxiward::test
