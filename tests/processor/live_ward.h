#ifndef OXIWARD_TESTS_PROCESSOR_LIVE_WARD_H_
#define OXIWARD_TESTS_PROCESSOR_LIVE_WARD_H_

#include <memory>
#include <string>

#include <gtest/gtest.h>

#include "libs/client/station.h"
#include "tests/support/wait.h"
#include "tests/support/ward.h"

namespace oxiward::test {

// A ward of real programs, and ways to ask its processors what they show.
class LiveWard : public testing::Test {
 protected:
  LiveWard();

  client::Station StationOf(size_t processor = 0);
  // Empty if the processor does not answer, or has no such bed.
  v1::Bed BedAt(const std::string& bed, size_t processor = 0);
  // Empty if the bed has none. An empty `bed` means the whole system.
  v1::Alarm AlarmAt(const std::string& bed, v1::AlarmKind kind, size_t processor = 0);
  [[nodiscard]] bool ShowsNumbers(const std::string& bed, size_t processor = 0,
                                  absl::Duration within = kPatience);
  v1::Alarm Acknowledge(const std::string& alarm_id, size_t processor = 0);
  // The value of a series, written as /metrics writes it, or -1.
  double Metric(const std::string& series, size_t processor = 0);
  int64_t SecondsStored(const std::string& bed);

  Ward ward_;
  const std::unique_ptr<access::Security> security_;
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_PROCESSOR_LIVE_WARD_H_
