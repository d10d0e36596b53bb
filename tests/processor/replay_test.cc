// A recording goes in at an edge, and trends and alarms come out.

#include <filesystem>

#include <absl/strings/str_split.h>
#include <gmock/gmock.h>

#include "tests/processor/live_ward.h"

namespace oxiward::test {
namespace {

class Replay : public LiveWard {
 protected:
  // Each second's SpO2, pulse rate and status.
  std::vector<std::string> Analyzed(const std::string& file, const std::string& sensor) {
    const Outcome run = RunToEnd({Program("oxiward"), "analyze", file, "--sensor", sensor});
    EXPECT_EQ(run.exit_code, 0) << run.err;
    std::vector<std::string> seconds;
    for (const absl::string_view line : absl::StrSplit(run.out, '\n', absl::SkipEmpty())) {
      const std::vector<std::string> cells = absl::StrSplit(line, ',');
      if (cells[0] != "time_s") seconds.push_back(cells[1] + "," + cells[2] + "," + cells[4]);
    }
    return seconds;
  }

  std::vector<std::string> Stored(const std::string& bed) {
    const Postgres::Rows rows = ward_.database()
                                    .Query(
                                        "SELECT spo2, pulse_rate, status FROM trend_seconds "
                                        "WHERE bed = '" +
                                        bed + "' ORDER BY time")
                                    .value();
    std::vector<std::string> seconds;
    for (const auto& row : rows) seconds.push_back(row[0] + "," + row[1] + "," + row[2]);
    return seconds;
  }
};

TEST_F(Replay, StoresWhatAnalyzePrintsAndAlarmsReachTheWatcher) {
  Process& processor = ward_.StartProcessor();
  Process& watch = ward_.StartWatch();
  const Arguments low = ward_.Replay({{20}, {40, 70}, {30}});
  Process& low_edge = ward_.StartEdge("icu/low", low);
  Process& off_edge = ward_.StartEdge("icu/off", ward_.Replay({{20}, {30, 97, 0}}));
  EXPECT_NE(WaitForAlarm(watch, "icu/low", "desaturation"), "");
  EXPECT_NE(WaitForAlarm(watch, "icu/off", "probe_off"), "");
  ASSERT_EQ(low_edge.Wait(), 0);
  ASSERT_EQ(off_edge.Wait(), 0);

  EXPECT_THAT(Stored("icu/low"), testing::SizeIs(testing::Ge(89)));
  EXPECT_EQ(Stored("icu/low"), Analyzed(low[1], low[3]));
  EXPECT_EQ(ward_.database().Count("SELECT count(*) FROM sensor_uses JOIN sensor_records "
                                   "USING (digest) WHERE record->>'model' = 'test-finger'"),
            2);
  EXPECT_EQ(Metric(R"(oxiward_alarms_raised_total{kind="desaturation"})"), 1);
  EXPECT_NE(WaitForAlarm(watch, "icu/low", "bed_offline"), "");

  EXPECT_EQ(processor.Stop(), 0);
  EXPECT_EQ(ward_.database().Count("SELECT count(*) FROM alarm_events WHERE bed = 'icu/low' AND "
                                   "kind IN ('desaturation', 'bed_offline') AND revision = 1"),
            2);
}

TEST_F(Replay, OnePatientsDataNeverShowsUnderTheNext) {
  ward_.StartProcessor();
  const auto stay_with = [&](const std::string& name, double spo2) {
    v1::AdmitRequest admit;
    admit.set_bed("icu/1");
    admit.mutable_patient()->set_name(name);
    v1::Period period;
    period.set_bed("icu/1");
    period.set_stay_id(StationOf().Admit(admit).value().stay().id());
    EXPECT_EQ(ward_.StartEdge("icu/1", ward_.Replay({{40, spo2}}, 100)).Wait(), 0);
    return period;
  };
  const v1::Period first = stay_with("First", 70);
  v1::DischargeRequest discharge;
  discharge.set_bed("icu/1");
  ASSERT_TRUE(StationOf().Discharge(discharge).ok());
  v1::Period second = stay_with("Second", 97);
  second.mutable_start()->set_seconds(1);

  const auto desaturations = [&](const v1::Period& period) {
    v1::ListAlarmsRequest request;
    *request.mutable_period() = period;
    const v1::ListAlarmsResponse listed = StationOf().ListAlarms(request).value();
    return std::ranges::count(listed.alarms(), v1::ALARM_KIND_DESATURATION, &v1::Alarm::kind);
  };
  EXPECT_TRUE(Eventually([&] { return desaturations(first) == 1; }));
  EXPECT_EQ(desaturations(second), 0);
  EXPECT_NEAR(StationOf().GetSummary(first)->mean_spo2(), 70, 1.5);
  EXPECT_NEAR(StationOf().GetSummary(second)->lowest_spo2(), 97, 1.5);
  EXPECT_GE(StationOf().GetSummary(second)->seconds_stored(), 39);
}

TEST_F(Replay, RealRecordingsOfTheSharedCasesGoThrough) {
  const std::string cases = SourcePath("../shared/cases/");
  if (!std::filesystem::exists(cases)) GTEST_SKIP() << "there are no shared cases here";
  ward_.StartProcessor();
  Process& watch = ward_.StartWatch();
  const auto stream = [&](const std::string& bed, const std::string& file,
                          const std::string& sensor) {
    return &ward_.StartEdge(
        bed, {"--replay", cases + file, "--sensor", cases + sensor, "--speed", "25"});
  };
  Process* real = stream("icu/real", "real/smartcare-2.csv", "real/smartcare-2.sensor.json");
  stream("icu/off", "probe-off/flat-1.csv", "finger.sensor.json");
  stream("icu/low", "hard/fall-to-55.csv", "finger.sensor.json");
  EXPECT_NE(WaitForAlarm(watch, "icu/off", "probe_off"), "");
  EXPECT_NE(WaitForAlarm(watch, "icu/low", "desaturation"), "");
  ASSERT_EQ(real->Wait(2 * kPatience), 0);

  EXPECT_EQ(SecondsStored("icu/real"), 505);
  EXPECT_GE(ward_.database().Count("SELECT count(*) FROM trend_seconds WHERE bed = 'icu/real' AND "
                                   "spo2 >= 97 AND pulse_rate BETWEEN 85 AND 118"),
            470);
  EXPECT_EQ(Stored("icu/real"),
            Analyzed(cases + "real/smartcare-2.csv", cases + "real/smartcare-2.sensor.json"));
}

}  // namespace
}  // namespace oxiward::test
