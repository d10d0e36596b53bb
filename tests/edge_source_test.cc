// What comes into the edge: a board on a serial port, a swapped sensor, and bad input.

#include <csignal>
#include <fstream>
#include <numbers>

#include <absl/strings/str_format.h>

#include "edge-agent/drivers/fake_board.h"
#include "libs/runtime/periodic_task.h"
#include "tests/edge_fixture.h"

namespace oxiward::test {
namespace {

using ::testing::HasSubstr;

std::string RecordWithIntercept(int intercept) {
  return absl::StrFormat(R"({"model": "board", "full_scale": 262143,
      "channels": [{"name": "red", "wavelength_nm": 660}, {"name": "ir", "wavelength_nm": 880}],
      "calibration": {"pieces": [{"linear": {"intercept": %d, "slope": -25}}]}})",
                         intercept);
}

class EdgeSource : public EdgeTest {
 protected:
  // A sketch that prints a finger with an R of 0.6 and a pulse of 72, while this object lives.
  std::unique_ptr<runtime::PeriodicTask> Sketch(double rate_hz) {
    const auto print = [this, rate_hz, start = runtime::MonotonicNow(), count = 0]() mutable {
      for (; absl::Seconds(count / rate_hz) < runtime::MonotonicNow() - start; ++count) {
        const double angle = 2 * std::numbers::pi * 1.2 * count / rate_hz;
        const double blood = 0.008 * std::sin(angle) + 0.003 * std::sin(2 * angle);
        board_.Print(
            absl::StrFormat("red=%.0f, ir=%.0f\r\n", 1e5 * (1 - 0.6 * blood), 1.3e5 * (1 - blood)));
      }
    };
    return std::make_unique<runtime::PeriodicTask>(absl::Milliseconds(20), print);
  }

  Arguments Serial() {
    return EdgeCommand({"--serial", board_.port(), "--rate", "50", "--sensor", record_});
  }

  edge::FakeBoard board_{ward_.folder() / "ttyACM0"};
  const std::string record_ = ward_.folder().Write("sensor.json", RecordWithIntercept(110));
};

TEST_F(EdgeSource, ABoardWhoseClockDriftsIsReadTrulyAndSurvivesUnplugging) {
  ward_.StartProcessor();
  Process& watch = ward_.StartWatch();
  board_.Plug();
  Process edge(Serial());
  ASSERT_TRUE(edge.WaitForLine({"live:"}));
  {
    const auto sketch = Sketch(48.5);
    // Uncorrected, the pulse would read 74.2.
    ASSERT_TRUE(Eventually([&] { return Stored("abs(pulse_rate - 72) < 1 AND spo2 = 95") > 0; }));
  }
  board_.Unplug();
  EXPECT_NE(WaitForAlarm(watch, kBed, "bed_offline"), "");
  board_.Plug();
  const auto sketch = Sketch(48.5);
  EXPECT_NE(WaitForAlarm(watch, kBed, "bed_offline", "cleared"), "");
  EXPECT_EQ(Metric("gaps_total{reason=\"unplugged\"}"), 1);
  EXPECT_TRUE(Eventually([&] { return Stored("status = 'no_data'") >= 3; }));
}

TEST_F(EdgeSource, FirmwareThatDropsEveryOtherSampleIsASensorFaultAndShowsNoNumber) {
  ward_.StartProcessor();
  Process& watch = ward_.StartWatch();
  board_.Plug();
  Process edge(Serial());
  ASSERT_TRUE(edge.WaitForLine({"live:"}));
  const auto sketch = Sketch(25);
  EXPECT_NE(WaitForAlarm(watch, kBed, "sensor_fault"), "");
  EXPECT_TRUE(edge.WaitForLine({"not the declared 50 Hz"}));
  ASSERT_TRUE(Eventually([&] { return Stored("reason = 'wrong_rate'") >= 10; }));
  EXPECT_EQ(Stored("pulse_rate IS NOT NULL"), 0);
}

TEST_F(EdgeSource, ASwappedSensorIsReadByItsOwnCurve) {
  ward_.StartProcessor();
  const std::string recording = ward_.Replay({{1500}})[1];
  Process edge(EdgeCommand({"--replay", recording, "--sensor", record_, "--speed", "25"}));
  ASSERT_TRUE(Eventually([&] { return Stored("spo2 > 96") > 0; }));
  ward_.folder().Write("sensor.json", RecordWithIntercept(105));
  edge.Signal(SIGHUP);
  EXPECT_TRUE(Eventually([&] { return Stored("abs(spo2 - 92) < 0.5") > 0; }));
  EXPECT_EQ(ward_.database().Count("SELECT count(DISTINCT digest) FROM sensor_uses"), 2);

  ward_.folder().Write("sensor.json", "");
  EXPECT_TRUE(Eventually([&] { return Stored("reason = 'no_calibration'") > 0; }));
  EXPECT_EQ(edge.Stop(), 0);
}

TEST_F(EdgeSource, AFaultInTheFileIsNamedAndWhatCameBeforeItIsStored) {
  ward_.StartProcessor();
  const Arguments replay = ward_.Replay({{60}}, 100);
  std::ofstream(replay[1], std::ios::app) << "60.00,999999,130000\n60.02,999999,130000\n";
  const Outcome outcome = RunToEnd(EdgeCommand(replay));
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.err, HasSubstr("line 3002"));
  EXPECT_THAT(outcome.err, HasSubstr("full_scale"));
  EXPECT_EQ(Stored(), 60);
}

TEST_F(EdgeSource, StandardInputWithNoSamplesIsRefused) {
  const Outcome outcome =
      RunToEnd(EdgeCommand({"--serial", "-", "--rate", "50", "--sensor", record_}),
               {.input = ward_.folder().Write("input", "1,2\n3,4\n5,6\n")});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.err, HasSubstr("--columns"));
}

TEST_F(EdgeSource, ARecordingOnStandardInputIsNotTakenForASensor) {
  const Outcome outcome =
      RunToEnd(EdgeCommand({"--serial", "-", "--rate", "50", "--sensor", record_}),
               {.input = ward_.Replay({{300}})[1]});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.err, HasSubstr("--replay"));
}

TEST_F(EdgeSource, AReplayThatTheProcessorRefusesFailsWithTheCause) {
  ward_.StartProcessor();
  Arguments replay = ward_.Replay({{30}});
  // No catalogue supplies the full scale that this record leaves out.
  replay[3] = ward_.folder().Write("partial.json", R"({"model": "unknown", "channels": [
      {"name": "red", "wavelength_nm": 660}, {"name": "ir", "wavelength_nm": 880}]})");
  const Outcome outcome = RunToEnd(EdgeCommand(replay));
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.err, HasSubstr("refused"));
  EXPECT_THAT(outcome.err, HasSubstr("full_scale"));
}

}  // namespace
}  // namespace oxiward::test
