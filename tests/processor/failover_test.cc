// Processors that are killed.

#include <gmock/gmock.h>

#include "tests/processor/live_ward.h"

namespace oxiward::test {
namespace {

class Failover : public LiveWard {
 protected:
  // Starts a desaturated bed, and returns its alarm once that is acknowledged and a limit is
  // changed.
  v1::Alarm Prepare(const Arguments& edge_flags) {
    Arguments flags = ward_.Replay({{600, 70}}, 5);
    flags.insert(flags.end(), edge_flags.begin(), edge_flags.end());
    edge_ = &ward_.StartEdge("icu/1", flags);
    EXPECT_TRUE(Eventually([&] { return !Desaturation(0).id().empty(); }));
    v1::UpdateSettingsRequest request;
    request.set_bed("icu/1");
    request.mutable_settings()->set_pulse_high_limit(133);
    EXPECT_TRUE(StationOf().UpdateSettings(request).ok());
    return Acknowledge(Desaturation(0).id());
  }

  void WaitUntilShared() {
    ASSERT_TRUE(Eventually([&] {
      return ward_.database().Count("SELECT count(*) FROM audit_log") == 2 &&
             Metric("oxiward_journal_pending_entries") == 0;
    }));
  }

  void ExpectCarriedOver(const v1::Alarm& before, size_t processor) {
    EXPECT_TRUE(
        Eventually([&] { return BedAt("icu/1", processor).settings().pulse_high_limit() == 133; }));
    const v1::Alarm after = Desaturation(processor);
    EXPECT_EQ(after.id(), before.id());
    EXPECT_EQ(after.onset().seconds(), before.onset().seconds());
    EXPECT_EQ(after.state(), v1::ALARM_STATE_ACKNOWLEDGED);
    EXPECT_EQ(after.acknowledged_by(), before.acknowledged_by());
  }

  v1::Alarm Desaturation(size_t processor) {
    return AlarmAt("icu/1", v1::ALARM_KIND_DESATURATION, processor);
  }

  bool GoesOffline(size_t processor) {
    return Eventually(
        [&] { return !AlarmAt("icu/1", v1::ALARM_KIND_BED_OFFLINE, processor).id().empty(); });
  }

  Process* edge_ = nullptr;
};

TEST_F(Failover, SecondProcessorTakesTheBedWithin10SWithItsAlarmAndSettings) {
  Process& first = ward_.StartProcessor(0);
  ward_.StartProcessor(1);
  const v1::Alarm alarm =
      Prepare({"--processor", ward_.processor(0).address + "," + ward_.processor(1).address});
  WaitUntilShared();
  first.Kill();
  ASSERT_TRUE(ShowsNumbers("icu/1", 1, absl::Seconds(10)));
  ExpectCarriedOver(alarm, 1);

  ward_.StartProcessor(0);
  EXPECT_TRUE(Eventually([&] { return BedAt("icu/1", 0).id().empty(); })) << "it must let go";
  EXPECT_TRUE(Eventually([&] {
    return ward_.database().Count(
               "SELECT extract(epoch FROM max(time) - min(time))::int + 1 - count(*) "
               "FROM trend_seconds") == 0;
  })) << "a hole is left in the trend";
}

TEST_F(Failover, AloneItRestartsWholeEvenWithNoDatabaseAndAMissingBedAlarms) {
  ward_.database().Stop();
  Process& first = ward_.StartProcessor();
  const v1::Alarm alarm = Prepare({});
  first.Kill();
  edge_->Kill();

  ward_.StartProcessor();
  ExpectCarriedOver(alarm, 0);
  EXPECT_FALSE(BedAt("icu/1").reading().has_spo2());
  EXPECT_TRUE(GoesOffline(0));
  ward_.database().Start();
  EXPECT_TRUE(Eventually([&] {
    return ward_.database().Count("SELECT count(*) FROM alarm_events WHERE id = '" + alarm.id() +
                                  "'") >= 2;
  }));
}

TEST_F(Failover, BedOfADeadProcessorIsAdoptedAndAlarms) {
  Process& first = ward_.StartProcessor(0);
  ward_.StartProcessor(1);
  const v1::Alarm alarm = Prepare({});
  WaitUntilShared();
  first.Kill();
  edge_->Kill();
  EXPECT_TRUE(GoesOffline(1));
  ExpectCarriedOver(alarm, 1);
}

}  // namespace
}  // namespace oxiward::test
