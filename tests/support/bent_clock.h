#ifndef OXIWARD_TESTS_SUPPORT_BENT_CLOCK_H_
#define OXIWARD_TESTS_SUPPORT_BENT_CLOCK_H_

#include <string>

#include "tests/support/process.h"
#include "tests/support/temp_dir.h"

namespace oxiward::test {

// A wall clock for child processes that the test can set. libfaketime bends it, and leaves the
// monotonic clocks alone.
class BentClock {
 public:
  BentClock() { Set("+0"); }

  // In libfaketime's terms, such as "-1h". It takes effect within a second.
  void Set(const std::string& offset) const;
  // For a process that is to see it.
  ProcessOptions options() const;

 private:
  TempDir folder_;
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_BENT_CLOCK_H_
