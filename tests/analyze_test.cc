#include <filesystem>

#include <absl/strings/match.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_split.h>
#include <gmock/gmock.h>

#include "libs/sensor/files.h"
#include "libs/sensor/record.h"
#include "libs/simulator/record.h"
#include "libs/simulator/simulator.h"
#include "libs/text/file.h"
#include "tests/support/process.h"

// The commands on recordings and sensors, run as a user runs them.
namespace oxiward::test {
namespace {

using simulator::Probe;
using simulator::Wavelengths;
using testing::HasSubstr;
using testing::Not;

class FileCommands : public testing::Test {
 protected:
  // A simulated recording at 50 Hz, with the true saturation in a column of its own.
  std::string Record(const simulator::Timeline& timeline,
                     Wavelengths wavelengths = Wavelengths::kTwo) {
    const v1::SensorRecord record = simulator::SimulatedRecord(wavelengths);
    sensor_ = folder_.Write("sensor.json", sensor::ToJson(record));
    std::string text = "time_s";
    for (const std::string& name : sensor::ChannelNames(record)) text += "," + name;
    text += ",sao2\n";
    simulator::Simulator patient(timeline, {.rate_hz = 50, .wavelengths = wavelengths});
    double seconds = 0;
    for (const simulator::Phase& phase : timeline.phases) seconds += phase.seconds;
    for (int i = 0; i <= seconds * 50; ++i) {
      absl::StrAppendFormat(&text, "%.2f", i / 50.0);
      for (const auto& channel : patient.Next(1).channels)
        absl::StrAppendFormat(&text, ",%.0f", channel.values[0]);
      absl::StrAppendFormat(&text, ",%.1f\n", patient.Truth(i / 50.0).spo2_pct);
    }
    return folder_.Write("<script>.csv", text);
  }

  static Outcome Oxiward(Arguments arguments) {
    arguments.insert(arguments.begin(), Program("oxiward"));
    return RunToEnd(arguments);
  }

  static std::vector<std::string> Lines(const Outcome& outcome) {
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return absl::StrSplit(outcome.out, '\n', absl::SkipEmpty());
  }

  std::string Read(const char* name) const {
    return text::ReadWhole(folder_ / name, 1 << 24).value();
  }

  TempDir folder_;
  std::string sensor_;
};

TEST_F(FileCommands, AnalyzeGivesReadingsAlarmsAndTheSameWithAReport) {
  const std::string file = Record({{{.seconds = 20},
                                    {.seconds = 30, .ramp_s = 5, .spo2_pct = 70},
                                    {.seconds = 20, .probe = Probe::kFlat}}});
  const std::vector<std::string> rows = Lines(Oxiward({"analyze", file, "--sensor", sensor_}));
  ASSERT_EQ(rows.size(), 71);
  EXPECT_EQ(rows[0], "time_s,spo2,pulse_rate,perfusion_index,status,alarms");
  EXPECT_EQ(rows[1], "1,,,,searching,");
  EXPECT_THAT(rows[20], testing::MatchesRegex(R"(20,9[67]\.[0-9],[67][0-9]\.[0-9],[0-9.]+,ok,)"));
  EXPECT_THAT(rows[50], HasSubstr(",ok,desaturation"));
  EXPECT_THAT(rows[70], testing::MatchesRegex(R"(70,,,,probe_off,desaturation.*\|probe_off)"));

  EXPECT_EQ(Lines(Oxiward({"analyze", file, "--sensor", sensor_, "--report", folder_ / "a.html"})),
            rows);
  EXPECT_THAT(Read("a.html"),
              testing::AllOf(HasSubstr("<td>desaturation"), HasSubstr("&lt;script&gt;.csv"),
                             Not(HasSubstr("<script"))));
  EXPECT_THAT(Oxiward({"analyze", file, "--sensor", sensor_, "--report", file}).err,
              HasSubstr("also an input"));
}

TEST_F(FileCommands, AnalyzeWithNoCurveShowsNoNumberAndAlarms) {
  const std::string file = Record({{{.seconds = 20}}});
  v1::SensorRecord record = simulator::SimulatedRecord();
  record.clear_calibration();
  const Outcome outcome =
      Oxiward({"analyze", file, "--sensor", folder_.Write("b.json", sensor::ToJson(record))});
  EXPECT_EQ(Lines(outcome).back(), "20,,,,sensor_fault,sensor_fault");
  EXPECT_THAT(outcome.err, HasSubstr("no usable curve"));
}

TEST_F(FileCommands, EverySharedFormatGivesTheReadingsOfTheCleanFile) {
  const std::string shared = SourcePath("../shared/");
  if (!std::filesystem::exists(shared + "formats"))
    GTEST_SKIP() << "there are no shared formats here";
  const auto analyze = [&](const std::string& name, Arguments arguments = {}) {
    arguments.insert(arguments.begin(), {"analyze", shared + "formats/" + name, "--sensor",
                                         shared + "cases/finger.sensor.json"});
    return Oxiward(arguments);
  };
  const auto expect_refusal = [&](const std::string& name, const char* remedy) {
    const Outcome outcome = analyze(name);
    EXPECT_NE(outcome.exit_code, 0);
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("line "), HasSubstr(remedy)));
  };
  const auto cells = [](const std::string& row) -> std::vector<std::string> {
    return absl::StrSplit(row, ',');
  };
  const std::vector<std::string> clean = Lines(analyze("clean.csv"));
  ASSERT_GT(clean.size(), 20);
  EXPECT_NEAR(std::stod(cells(clean.back())[1]), 94, 1);
  EXPECT_NEAR(std::stod(cells(clean.back())[2]), 72, 3);
  expect_refusal("refuse-no-header.txt", "--columns");
  expect_refusal("refuse-above-full-scale.csv", "full_scale");

  for (const auto& entry : std::filesystem::directory_iterator(shared + "formats")) {
    const std::string name = entry.path().filename();
    SCOPED_TRACE(name);
    if (name.starts_with("refuse-")) continue;
    const bool untimed = absl::StrContains(name, ".rate25.");
    if (untimed) expect_refusal(name, "--rate");
    const Outcome outcome = analyze(name, untimed ? Arguments{"--rate", "25"} : Arguments{});
    EXPECT_EQ(absl::StrContains(outcome.err, "warning"), name == "cut-last-line.csv")
        << outcome.err;
    const std::vector<std::string> rows = Lines(outcome);
    // Jitter or a cut line may leave the last second a sample short.
    ASSERT_NEAR(rows.size(), clean.size(), 1);
    for (size_t i = 1; i < std::min(rows.size(), clean.size()); ++i) {
      const std::vector<std::string> got = cells(rows[i]), want = cells(clean[i]);
      ASSERT_EQ(got[4], want[4]) << rows[i];
      if (want[4] != "ok") continue;
      EXPECT_NEAR(std::stod(got[1]), std::stod(want[1]), 0.5) << rows[i];
      EXPECT_NEAR(std::stod(got[2]), std::stod(want[2]), 1) << rows[i];
    }
  }
}

TEST_F(FileCommands, RecordWorksTheSameFromItsEepromImage) {
  const std::string record = SourcePath("sensors/example.sensor.json");
  const std::string image = folder_ / "image.bin";
  Lines(Oxiward({"sensor", "pack", record, image, "--size", "128"}));
  EXPECT_EQ(Read("image.bin").size(), 128);
  EXPECT_EQ(Oxiward({"sensor", "eval", image, "0.3", "1", "2"}).out, "100.00\n78.12\n49.80\n");
  EXPECT_EQ(Oxiward({"sensor", "unpack", image}).out, sensor::ToJson(*sensor::LoadRecord(record)));
  EXPECT_THAT(Oxiward({"sensor", "check", image}).out, HasSubstr("example-clip"));
  EXPECT_THAT(Oxiward({"sensor", "pack", record, image, "--size", "32"}).err,
              HasSubstr("over --size"));
  EXPECT_NE(Oxiward({"sensor", "eval", image, "nan"}).exit_code, 0);
}

TEST_F(FileCommands, CalibrateRecoversTheSensorsCurveFromARecording) {
  const std::string file = Record({{{.seconds = 20},
                                    {.seconds = 90, .ramp_s = 80, .spo2_pct = 62},
                                    {.seconds = 70, .ramp_s = 60, .spo2_pct = 97}}});
  Lines(Oxiward({"calibrate", file, "--sensor", sensor_, "--output", folder_ / "new.json", "--plot",
                 folder_ / "fit.svg"}));
  const auto fitted =
      sensor::Prepare(sensor::LoadRecord(folder_ / "new.json").value())->sensor.spo2_from_r;
  const auto truth = simulator::SimulatedSensor().spo2_from_r;
  for (const double r : {0.6, 0.8, 1.0, 1.3}) EXPECT_NEAR(fitted(r), truth(r), 0.5);
  EXPECT_THAT(Read("fit.svg"), HasSubstr("(best)"));
}

TEST_F(FileCommands, CalibrateTakesASparseLateReferenceFromItsOwnFile) {
  const simulator::Timeline timeline{
      {{.seconds = 15}, {.seconds = 85, .ramp_s = 85, .spo2_pct = 62}}};
  const std::string file = Record(timeline);
  const simulator::Simulator patient(timeline);
  std::string reference = "Time;Monitor\n";
  for (int second = 10; second < 95; second += 5) {
    absl::StrAppendFormat(&reference, "%d;%.1f\n", second + 20, patient.Truth(second).spo2_pct);
  }
  Lines(Oxiward({"calibrate", file, "--reference", folder_.Write("monitor.csv", reference),
                 "--delay", "20", "--columns", "spo2=Monitor", "--sensor", sensor_, "--output",
                 folder_ / "new.json"}));
  EXPECT_NEAR(std::stod(Oxiward({"sensor", "eval", folder_ / "new.json", "1"}).out),
              simulator::SimulatedSensor().spo2_from_r(1), 0.5);
}

TEST_F(FileCommands, LearnedSpacesCatchASensorThatOnlyLooksOn) {
  const std::string file = Record({{{.seconds = 30},
                                    {.seconds = 40, .ramp_s = 30, .spo2_pct = 75},
                                    {.seconds = 50, .probe = Probe::kNudged}}},
                                  Wavelengths::kEight);
  v1::SensorRecord record = simulator::SimulatedRecord(Wavelengths::kEight);
  record.clear_probe_spaces();
  const std::string bare = folder_.Write("bare.json", sensor::ToJson(record));
  Lines(Oxiward({"learn-spaces", "--on", file + "@0-69", "--off", file + "@75-120", "--sensor",
                 bare, "--output", folder_ / "new.json", "--plot", folder_ / "spaces.svg"}));
  const std::vector<std::string> rows =
      Lines(Oxiward({"analyze", file, "--sensor", folder_ / "new.json"}));
  EXPECT_THAT(rows[68], HasSubstr(",ok,"));
  EXPECT_THAT(rows[120], HasSubstr(",probe_off,"));
  EXPECT_THAT(Lines(Oxiward({"analyze", file, "--sensor", bare}))[120], HasSubstr(",ok,"));
  EXPECT_THAT(Read("spaces.svg"), HasSubstr("The spaces"));
}

}  // namespace
}  // namespace oxiward::test
