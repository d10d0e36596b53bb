// PostgreSQL crashed, hung, or absent at the start.

#include <gmock/gmock.h>

#include "tests/processor/live_ward.h"

namespace oxiward::test {
namespace {

class DatabaseFault : public LiveWard {
 protected:
  // The queue is so small that most of the signal has to be sent again.
  void StartProcessor() { processor_ = &ward_.StartProcessor(0, {"--store-queue-mb", "0.01"}); }

  void ExpectNothingLost(const std::function<void()>& mend) {
    Process& watch = ward_.StartWatch();
    Process& edge = ward_.StartEdge("icu/1", ward_.Replay({{30}, {40, 70}, {130}}, 50));
    const std::string alarm = WaitForAlarm(watch, "icu/1", "desaturation", "latched");
    ASSERT_NE(alarm, "");
    EXPECT_EQ(Acknowledge(alarm).state(), v1::ALARM_STATE_CLEARED);
    ASSERT_NE(WaitForAlarm(watch, "", "system_fault"), "");
    EXPECT_THAT(AlarmAt("", v1::ALARM_KIND_SYSTEM_FAULT).message(), testing::HasSubstr("database"));
    v1::Period period;
    period.set_bed("icu/1");
    EXPECT_TRUE(absl::IsUnavailable(StationOf().GetSummary(period).status()));
    EXPECT_TRUE(Eventually(
        [&] { return Metric(R"(oxiward_store_dropped_total{reason="queue_full"})") > 0; }));
    EXPECT_LE(Metric("oxiward_store_queue_bytes"), 0.01 * (1 << 20));
    EXPECT_TRUE(edge.Running()) << "nothing is committed yet";

    mend();
    ASSERT_EQ(edge.Wait(2 * kPatience), 0);
    EXPECT_NE(WaitForAlarm(watch, "", "system_fault", "cleared"), "");
    EXPECT_EQ(SecondsStored("icu/1"), 200);
    EXPECT_TRUE(
        Eventually([&] { return ward_.database().Count("SELECT count(*) FROM audit_log") == 1; }));
    EXPECT_EQ(
        ward_.database().Count("SELECT count(*) FROM alarm_events WHERE kind = 'desaturation'"), 3);
  }

  Process* processor_ = nullptr;
};

TEST_F(DatabaseFault, CrashStopsNoAlarmAndLosesNothing) {
  StartProcessor();
  ward_.database().Crash();
  ExpectNothingLost([&] { ward_.database().Start(); });
}

TEST_F(DatabaseFault, HangStopsNoAlarmAndLosesNothing) {
  StartProcessor();
  ward_.database().Freeze();
  ExpectNothingLost([&] { ward_.database().Thaw(); });
  ward_.database().Freeze();
  EXPECT_EQ(processor_->Stop(), 0) << "a hung database must not hold up a stop";
  ward_.database().Thaw();
}

TEST_F(DatabaseFault, AbsenceAtTheStartStopsNoAlarmAndLosesNothing) {
  ward_.database().Stop();
  StartProcessor();
  ExpectNothingLost([&] { ward_.database().Start(); });
}

}  // namespace
}  // namespace oxiward::test
