#include "edge-agent/local/local_alarms.h"

#include <gmock/gmock.h>

#include "edge-agent/local/annunciator.h"
#include "edge-agent/local/orders_store.h"
#include "libs/runtime/files.h"
#include "libs/simulator/record.h"
#include "libs/simulator/scenarios.h"
#include "libs/simulator/simulator.h"
#include "libs/wire/block.h"
#include "libs/wire/settings.h"
#include "tests/support/temp_dir.h"
#include "tests/support/wait.h"

namespace oxiward::edge {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

class LocalAlarmsTest : public ::testing::Test {
 protected:
  LocalAlarmsTest() { alarms_.Begin(now_); }

  void Simulate(const char* scenario) { patient_.emplace(*simulator::FindScenario(scenario)); }

  void Run(double seconds, bool linked) {
    for (const absl::Duration end = now_ + absl::Seconds(seconds); now_ < end;) {
      alarms_.Tick(linked ? absl::OkStatus() : absl::UnavailableError("down"), now_);
      now_ += absl::Milliseconds(400);
      if (!patient_) continue;
      Entry entry{.record = record_};
      wire::PackBlock(patient_->Next(25), *record_, entry.block);
      entry.block.set_fault(fault_);
      alarms_.OnEntry(entry, now_);
    }
  }

  absl::Duration now_;
  std::optional<simulator::Simulator> patient_;
  std::shared_ptr<v1::SensorRecord> record_ =
      std::make_shared<v1::SensorRecord>(simulator::SimulatedRecord());
  v1::Reason fault_ = v1::REASON_UNSPECIFIED;
  std::vector<std::string> signals_;
  std::string sounding_ = "none";
  LocalAlarms alarms_{62.5, [this](const Signal& signal) {
                        signals_.push_back(signal.kind + " " + signal.state);
                        sounding_ = signal.sounding;
                      }};
};

TEST_F(LocalAlarmsTest, ADesaturationWhileCutOffSoundsUntilTheStationTakesOver) {
  Simulate("desaturation");
  Run(10, true);
  Run(40, false);
  EXPECT_THAT(signals_, Contains("link_lost raised"));
  EXPECT_THAT(signals_, Contains("desaturation raised"));
  EXPECT_EQ(sounding_, "high");
  Run(1, true);
  EXPECT_THAT(signals_, Contains("link_lost cleared"));
  EXPECT_THAT(signals_, Contains("desaturation handed_over"));
  EXPECT_EQ(sounding_, "none");
}

TEST_F(LocalAlarmsTest, AnAlarmUnderWayWhenTheLinkFailsSoundsAtOnce) {
  Simulate("desaturation");
  Run(45, true);
  EXPECT_THAT(signals_, IsEmpty());
  Run(0.4, false);
  EXPECT_THAT(signals_, Contains("desaturation raised"));
}

TEST_F(LocalAlarmsTest, AnAlarmThatEndedUnderTheStationsEyesDoesNotComeBack) {
  Simulate("desaturation");
  Run(90, true);
  Run(3, false);
  EXPECT_THAT(signals_, ElementsAre("link_lost raised"));
}

TEST_F(LocalAlarmsTest, TheBedsOwnLimitsApply) {
  v1::Orders orders;
  *orders.mutable_settings() = wire::ToProto(alarms::Settings{.pulse_low_limit_bpm = 90});
  alarms_.Obey(orders, now_);
  Simulate("steady");
  Run(35, false);
  EXPECT_THAT(signals_, ElementsAre("link_lost raised", "pulse_low raised"));
}

TEST_F(LocalAlarmsTest, StandbyIsSilentAndEnds) {
  v1::Orders orders;
  orders.mutable_standby()->set_seconds(60);
  alarms_.Obey(orders, now_);
  Run(59, false);
  EXPECT_THAT(signals_, IsEmpty());
  Run(8, false);
  EXPECT_THAT(signals_, ElementsAre("link_lost raised", "no_samples raised"));
}

TEST_F(LocalAlarmsTest, AFaultInTheBlocksIsASensorFault) {
  Simulate("steady");
  fault_ = v1::REASON_WRONG_RATE;
  Run(5, false);
  EXPECT_THAT(signals_, Contains("sensor_fault raised"));
}

TEST_F(LocalAlarmsTest, TheCataloguesCurveServesOnlyTheSensorThatItWasGivenFor) {
  v1::Orders orders;
  *orders.mutable_sensor() = *record_;
  record_->clear_calibration();
  alarms_.Obey(orders, now_);
  Simulate("steady");
  Run(25, false);
  EXPECT_THAT(signals_, ElementsAre("link_lost raised"));
  record_ = std::make_shared<v1::SensorRecord>(*record_);
  record_->set_model("another");
  Run(20, false);
  EXPECT_THAT(signals_, Contains("sensor_fault raised"));
}

TEST(OrdersStoreTest, KeepsSettingsButNeitherStandbyNorAnotherBeds) {
  const test::TempDir folder;
  v1::Orders orders;
  *orders.mutable_settings() = wire::ToProto(alarms::DefaultSettings(alarms::Profile::kNeonatal));
  const std::string lasting = orders.SerializeAsString();
  orders.mutable_standby()->set_seconds(60);
  OrdersStore store(folder / "orders", "icu/1");
  store.Put(orders);
  store.Save();
  EXPECT_EQ(OrdersStore(folder / "orders", "icu/1").Take().value().SerializeAsString(), lasting);
  EXPECT_FALSE(OrdersStore(folder / "orders", "icu/2").Take().has_value());
}

TEST(AnnunciatorTest, TextReachesTheCommandAsText) {
  const test::TempDir folder;
  const std::string message = "'; \"$(echo a)\" `echo b` $HOME *";
  {
    Annunciator annunciator(
        {.command = R"(printf %s "$OXIWARD_ALARM_MESSAGE" > )" + folder / "out"});
    annunciator.Announce({.message = message});
  }
  EXPECT_EQ(*runtime::ReadFile(folder / "out"), message);
}

TEST(AnnunciatorTest, ACommandThatHangsIsKilledAndTheNextAlarmIsRun) {
  const test::TempDir folder;
  Annunciator annunciator(
      {.command = R"([ "$OXIWARD_ALARM_KIND" = b ] || sleep 100; : > )" + folder / "out",
       .time_limit = absl::Seconds(1)});
  annunciator.Announce({.kind = "a"});
  annunciator.Announce({.kind = "b"});
  EXPECT_TRUE(test::Eventually([&] { return std::filesystem::exists(folder / "out"); }));
  EXPECT_EQ(annunciator.failures(), 1);
}

}  // namespace
}  // namespace oxiward::edge
