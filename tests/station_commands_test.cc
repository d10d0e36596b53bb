// The subcommands of `oxiward` that talk to a ward, against the real processor.

#include <algorithm>

#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <gmock/gmock.h>
#include <google/protobuf/struct.pb.h>
#include <google/protobuf/util/json_util.h>
#include <gtest/gtest.h>

#include "libs/runtime/files.h"
#include "tests/support/proxy.h"
#include "tests/support/ward.h"

namespace oxiward::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

std::vector<std::string> LinesOf(const std::string& text) {
  return absl::StrSplit(text, '\n', absl::SkipEmpty());
}

std::vector<std::string> CellsOf(const std::string& line) { return absl::StrSplit(line, ','); }

class StationCommands : public testing::Test {
 protected:
  // The output of a command that must succeed.
  std::string Do(const Arguments& arguments) {
    const Outcome outcome = ward_.Cli(arguments);
    EXPECT_EQ(outcome.exit_code, 0) << arguments[0] << ": " << outcome.err;
    return outcome.out;
  }

  // The error of one that must fail, and print nothing else.
  std::string Refusal(const Arguments& arguments) {
    const Outcome outcome = ward_.Cli(arguments);
    EXPECT_GT(outcome.exit_code, 0) << arguments[0];
    EXPECT_EQ(outcome.out, "");
    return outcome.err;
  }

  // For history, which is stored a moment after it happens.
  bool Shows(const Arguments& arguments, const std::string& part) {
    return Eventually([&] { return absl::StrContains(ward_.Cli(arguments).out, part); });
  }

  Ward ward_;
  Process& processor_ = ward_.StartProcessor();
};

TEST_F(StationCommands, WatchMissesNothingAndRepeatsNothingOverALostLink) {
  for (const char* bed : {"icu/1", "icu/2"}) {
    ward_.StartEdge(bed, ward_.Replay({{.seconds = 900, .spo2 = 70}}, 10));
  }
  ASSERT_TRUE(Shows({"alarms", "--bed", "icu/1"}, "desaturation"));
  ASSERT_TRUE(Shows({"alarms", "--bed", "icu/2"}, "desaturation"));
  Proxy link(ward_.processor().address);
  Process& watch = ward_.StartWatch({"--server", link.address()});
  const std::string ending = WaitForAlarm(watch, "icu/1", "desaturation");
  const std::string lasting = WaitForAlarm(watch, "icu/2", "desaturation");

  link.Cut();
  ASSERT_TRUE(watch.WaitForLine({"NOT CONNECTED"}));
  Do({"standby", "--bed", "icu/1", "--for", "10m"});
  link.Restore();
  EXPECT_EQ(WaitForAlarm(watch, "icu/1", "desaturation", "cleared"), ending);
  EXPECT_THAT(Do({"ack", lasting}), HasSubstr("icu/2 desaturation acknowledged by"));
  EXPECT_EQ(WaitForAlarm(watch, "icu/2", "desaturation", "acknowledged"), lasting);
  EXPECT_EQ(watch.Stop(), 0);

  std::vector<std::string> states;
  for (const std::string& line : LinesOf(watch.out())) {
    google::protobuf::Struct event;
    ASSERT_TRUE(google::protobuf::util::JsonStringToMessage(line, &event).ok()) << line;
    if (event.fields().at("id").string_value() == lasting)
      states.push_back(event.fields().at("state").string_value());
  }
  EXPECT_THAT(states, testing::ElementsAre("raised", "acknowledged"));
}

TEST_F(StationCommands, WatchShowsReadingsAndBlanksThemWhenTheProcessorFreezes) {
  const Arguments watch = {Program("oxiward"),        "watch",   "--insecure", "--server",
                           ward_.processor().address, "--every", "0.2s"};
  Arguments as_table = watch;
  as_table.emplace_back("--table");
  Process lines(watch);
  Process table(as_table);
  ward_.StartEdge("icu/1", ward_.Replay({{.seconds = 900, .spo2 = 75.5}}, 10));
  EXPECT_TRUE(lines.WaitForLine({"icu/1", "SpO2  75.", "ok", "[replay]"}));
  EXPECT_TRUE(lines.WaitForLine({"ALARM icu/1 desaturation raised (high)"}));
  ASSERT_TRUE(table.WaitForLine({"icu/1  75.", "desaturation"}));

  processor_.Signal(SIGSTOP);
  ASSERT_TRUE(table.WaitForLine({"NOT CONNECTED: nothing from"}));
  const std::string last = table.out().substr(table.out().rfind("NOT CONNECTED"));
  EXPECT_THAT(last, ContainsRegex("icu/1 +- +- +- +offline +desaturation"));
}

TEST_F(StationCommands, TrendsAndExportGiveBackWhatWasStreamed) {
  const Arguments replay =
      ward_.Replay({{.seconds = 40, .spo2 = 96}, {.seconds = 30, .pulse_bpm = 0}});
  ASSERT_EQ(ward_.StartEdge("icu/1", replay).Wait(), 0);
  const auto analyze = [&](const std::string& file) {
    return LinesOf(RunToEnd({Program("oxiward"), "analyze", file, "--sensor", replay[3]}).out);
  };
  const std::vector<std::string> expected = analyze(replay[1]);

  const std::vector<std::string> trends = LinesOf(Do({"trends", "--bed", "icu/1"}));
  ASSERT_EQ(trends.size(), expected.size());
  EXPECT_EQ(trends[0], "time,spo2,pulse_rate,perfusion_index,status,reason,quality");
  for (size_t row = 1; row < trends.size(); ++row) {
    for (const int column : {1, 2, 4})
      EXPECT_EQ(CellsOf(trends[row])[column], CellsOf(expected[row])[column]) << trends[row];
  }
  EXPECT_THAT(trends[30], ContainsRegex("Z,9[56]\\.[0-9],7[12]\\.[0-9],[.0-9]+,ok,"));
  EXPECT_THAT(trends.back(), HasSubstr("Z,,,,probe_off,"));
  EXPECT_EQ(LinesOf(Do({"trends", "--bed", "icu/1", "--from", CellsOf(trends[10])[0], "--to",
                        CellsOf(trends[20])[0]}))
                .size(),
            11);
  EXPECT_THAT(Do({"trends", "--bed", "icu/1", "--step", "10s"}), ContainsRegex(",ok,.*,10\n"));

  ASSERT_TRUE(Shows({"alarms", "--bed", "icu/1", "--history"}, "probe_off"));
  const std::string exact = ward_.folder() / "bed.bdf";
  Do({"export", "--bed", "icu/1", "--out", exact});
  EXPECT_EQ(analyze(exact), expected);
  Do({"export", "--bed", "icu/1", "--out", ward_.folder() / "bed.edf"});
  const std::string edf = runtime::ReadFile(ward_.folder() / "bed.edf").value();
  EXPECT_EQ(edf.substr(192, 5), "EDF+C");
  EXPECT_TRUE(absl::StrContains(edf, "alarm probe_off"));
}

TEST_F(StationCommands, AStayFromAdmissionToDischarge) {
  Do({"admit", "--bed", "icu/1", "--patient-id", "7", "--patient-name", "=1+1, Zoë", "--profile",
      "neonatal"});
  EXPECT_THAT(Do({"beds", "--csv"}), HasSubstr(",\"'=1+1, Zoë\"\n"));
  EXPECT_THAT(Do({"settings", "--bed", "icu/1", "--spo2-low-limit", "91", "--spo2-high-limit", "0",
                  "--sensitivity", "high"}),
              ContainsRegex("spo2-low-limit +91\nspo2-high-limit +0\n"));
  EXPECT_THAT(Do({"settings", "--bed", "icu/1", "--csv"}),
              testing::AllOf(HasSubstr("profile,neonatal"), HasSubstr("sensitivity,high")));

  // Nothing streams for the patient, so the bed alarms.
  ASSERT_TRUE(Shows({"alarms"}, "bed_offline"));
  EXPECT_THAT(Do({"ack", "--bed", "icu/1"}), HasSubstr("bed_offline acknowledged"));
  EXPECT_THAT(Do({"standby", "--bed", "icu/1", "--for", "30m"}), HasSubstr("NO ALARMS until"));
  EXPECT_THAT(Do({"beds"}), HasSubstr("standby"));
  Do({"standby", "--bed", "icu/1", "--resume"});
  ASSERT_TRUE(Shows({"audit", "--bed", "icu/1", "--csv"}, ",icu/1,resume,"));
  const std::string user = LinesOf(RunToEnd({"id", "-un"}).out).at(0);
  EXPECT_THAT(Do({"audit", "--bed", "icu/1", "--csv"}),
              ContainsRegex("Z," + user + ",icu/1,settings,spo2_low_limit,[0-9]+,91"));

  const std::string stay = CellsOf(LinesOf(Do({"stays", "--patient-id", "7", "--csv"})).at(1))[0];
  Do({"discharge", "--bed", "icu/1"});
  EXPECT_THAT(Do({"beds"}), Not(HasSubstr("Zoë")));
  EXPECT_THAT(Do({"settings", "--bed", "icu/1", "--csv"}), HasSubstr("profile,adult"));
  EXPECT_TRUE(
      Shows({"alarms", "--bed", "icu/1", "--stay", stay, "--json"}, R"("kind":"bed_offline")"));
}

TEST_F(StationCommands, CatalogueListsWhatWasPutInAFormThatCanBePutAgain) {
  const std::string file = ward_.folder().Write(
      "catalogue.json", R"({"models": [{"defaults": {"model": "clip-2", "full_scale": 65535}}]})");
  ASSERT_TRUE(Shows({"catalogue", "put", file}, "stored: 1"));
  const std::string listed = Do({"catalogue", "list"});
  EXPECT_THAT(listed, HasSubstr("clip-2"));
  Do({"catalogue", "put", ward_.folder().Write("again.json", listed)});
  EXPECT_EQ(Do({"catalogue", "list"}), listed);
}

TEST_F(StationCommands, MistakesAreRefusedWithTheirCause) {
  Do({"admit", "--bed", "icu/1", "--patient-id", "7"});
  ASSERT_TRUE(Shows({"stays", "--patient-id", "7"}, "icu/1"));
  EXPECT_THAT(Refusal({"trends", "--bed", "icu"}), HasSubstr("write unit/bed"));
  EXPECT_THAT(Refusal({"trends", "--bed", "icu/9"}), HasSubstr("icu/9"));
  EXPECT_THAT(Refusal({"settings", "--bed", "icu/9"}), HasSubstr("has no bed icu/9"));
  EXPECT_THAT(Refusal({"settings", "--bed", "icu/1", "--spo2-low-limit", "150"}),
              HasSubstr("spo2_low_limit"));
  EXPECT_THAT(Refusal({"standby", "--bed", "icu/1", "--for", "13h"}), HasSubstr("12"));
  EXPECT_THAT(Refusal({"standby", "--bed", "icu/1"}), HasSubstr("--for"));
  EXPECT_THAT(Refusal({"ack", "no-such-alarm"}), HasSubstr("no-such-alarm"));

  const std::string kept = ward_.folder().Write("kept.edf", "an earlier export");
  EXPECT_THAT(Refusal({"export", "--bed", "icu/1", "--out", kept}), HasSubstr("no waveform"));
  EXPECT_EQ(runtime::ReadFile(kept).value(), "an earlier export");

  processor_.Stop();
  EXPECT_THAT(Refusal({"beds"}), HasSubstr("cannot connect to " + ward_.processor().address));
}

}  // namespace
}  // namespace oxiward::test
