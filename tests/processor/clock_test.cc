// The processor's wall clock is stepped.

#include "tests/processor/live_ward.h"
#include "tests/support/bent_clock.h"

namespace oxiward::test {
namespace {

class ProcessorClock : public LiveWard, public testing::WithParamInterface<int> {
 protected:
  Process& StartBent() {
    ward_.SetOptions(clock_.options());
    Process& processor = ward_.StartProcessor();
    ward_.SetOptions({});
    return processor;
  }

  BentClock clock_;
};

INSTANTIATE_TEST_SUITE_P(Hours, ProcessorClock, testing::Values(-1, 1),
                         [](const auto& step) { return step.param < 0 ? "Back" : "Forward"; });

TEST_P(ProcessorClock, DelaysAndPausesKeepTheirLengthAndTrendsTheirOrder) {
  Process& processor = StartBent();
  Process& watch = ward_.StartWatch();
  ASSERT_EQ(ward_.StartEdge("icu/1", ward_.Replay({{30, 70}})).Wait(), 0);
  Acknowledge(WaitForAlarm(watch, "icu/1", "desaturation"));

  clock_.Set(GetParam() < 0 ? "-1h" : "+1h");
  ASSERT_TRUE(Eventually([&] { return Metric("oxiward_clock_skew_seconds") * GetParam() > 3000; }));
  EXPECT_NE(WaitForAlarm(watch, "icu/1", "bed_offline"), "");
  EXPECT_EQ(AlarmAt("icu/1", v1::ALARM_KIND_BED_OFFLINE).state(), v1::ALARM_STATE_RAISED);
  EXPECT_EQ(AlarmAt("icu/1", v1::ALARM_KIND_DESATURATION).state(), v1::ALARM_STATE_ACKNOWLEDGED);

  // A processor that starts afresh has only the stepped clock to go by.
  ASSERT_EQ(processor.Stop(), 0);
  StartBent();
  ASSERT_EQ(ward_.StartEdge("icu/1", ward_.Replay({{30, 97}})).Wait(), 0);
  EXPECT_EQ(SecondsStored("icu/1"), 60);
  EXPECT_EQ(
      ward_.database().Count("SELECT (max(time) FILTER (WHERE spo2 < 80) < "
                             "min(time) FILTER (WHERE spo2 > 90))::integer FROM trend_seconds"),
      1);
}

}  // namespace
}  // namespace oxiward::test
