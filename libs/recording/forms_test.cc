#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <gmock/gmock.h>

#include "libs/recording/line_parser.h"
#include "libs/recording/test_reading.h"
#include "tests/support/status_matchers.h"

namespace oxiward::recording {
namespace {

using test::IsRefusal;
using testing::HasSubstr;

constexpr int kFormRows = 100;

// Four seconds at 25 Hz, over a midnight. In `row`, {r} and {i} are the last digits of the light.
std::string Form(const std::string& head, const std::string& row, const std::string& end = "\n") {
  std::string text = head.empty() ? "" : head + end;
  for (int n = 0; n < kFormRows; ++n) {
    const int ms = 40 * n;
    const bool next_day = ms >= 2000;
    const std::string second = absl::StrFormat("%02d", (58 + ms / 1000) % 60);
    text +=
        absl::StrReplaceAll(row, {{"{r}", absl::StrCat(100 + n)},
                                  {"{i}", absl::StrCat(900 - n)},
                                  {"{n}", absl::StrCat(n)},
                                  {"{s}", absl::StrCat(ms / 1000)},
                                  {"{f}", absl::StrFormat("%03d", ms % 1000)},
                                  {"{ms}", absl::StrCat(ms)},
                                  {"{day}", next_day ? "05" : "04"},
                                  {"{hms}", (next_day ? "00:00:" : "23:59:") + second},
                                  {"{hms12}", (next_day ? "12:00:" : "11:59:") + second},
                                  {"{pm}", next_day ? "AM" : "PM"},
                                  {"{mmss}", (next_day ? "00:" : "59:") + second},
                                  {"{serial}", absl::StrFormat("%.10f", 46085.5 + ms / 86.4e6)}});
    text += end;
  }
  return text;
}

void ExpectTheSamples(const std::string& text, const ReadOptions& options = RedAndIr()) {
  SCOPED_TRACE(text.substr(0, 120));
  const absl::StatusOr<WholeFile> file = ReadText(text, options);
  ASSERT_TRUE(file.ok()) << file.status();
  EXPECT_EQ(file->rate_hz, 25);
  EXPECT_EQ(file->warnings, "");
  ASSERT_EQ(file->red.size(), kFormRows);
  for (int n = 0; n < kFormRows; ++n) {
    ASSERT_EQ(file->red.at(n), 50100 + n);
    ASSERT_EQ(file->ir.at(n), 70900 - n);
  }
}

TEST(Forms, SeparatorsQuotesAndNumbers) {
  ExpectTheSamples(Form("time_s,red,ir", "{s}.{f},50{r},70{i}"));
  ExpectTheSamples(Form("sep=;\nTime [s];Red;IR;", "{s},{f};50{r};70{i};"));
  ExpectTheSamples(Form("t\tred\tir", " {s}.{f} \t 50{r}.0\t7.0{i}e4"));
  ExpectTheSamples(Form("Time [ms]   red   ir", "  {ms}  50{r}   70{i} "));
  ExpectTheSamples(Form("| ms | red | ir |\n|--|--|--|", "| {ms} | 50{r} | 70{i} |"));
  ExpectTheSamples(
      Form(R"("time","a, b","red","ir")", R"("{s}.{f}","x, ""y""","50,{r}","70,{i}")"));
  ExpectTheSamples(Form("time;red;ir", "{s},{f};50.{r};70\u00A0{i},0"));
  ExpectTheSamples(Form("time,red,ir,note", "{ms} ms,５０{r},+70{i}"));
}

TEST(Forms, EncodingsAndLineEnds) {
  const std::string text = Form("Bett \xFC\n\ntime (\xB5s),red,ir", "{ms}000,50{r},70{i}", "\r\n");
  std::string little = "\xFF\xFE", big = "\xFE\xFF", wide("\xFF\xFE\0\0", 4);
  for (const char c : text) {
    little += {c, '\0'};
    big += {'\0', c};
    wide += {c, '\0', '\0', '\0'};
  }
  for (const std::string& bytes : {text, little, little.substr(2), big, wide})
    ExpectTheSamples(bytes);
  ExpectTheSamples(Form("\xEF\xBB\xBFred,ir,ms", "50{r},70{i},{ms}", "\r"));
}

TEST(Forms, ChannelsAreFoundByNameInAnyOrder) {
  for (const char* names : {"IR,RED", "ir_level,red_level", "irValue,redValue", "Infra-Red,Red LED",
                            "rawir,rawred", "905 nm,660 nm", "IR,R", "IR (counts),Red [a.u.]"}) {
    ExpectTheSamples(
        Form(std::string("ir_ac,") + names + ",red_current_ma,time", "1,70{i},50{r},2,{ms}"));
  }
  ExpectTheSamples(Form("ms,R,red,ir", "{ms},0.5,50{r},70{i}"));
}

TEST(Forms, TitlesCommentsAndUnitRowsAreIgnored) {
  ExpectTheSamples(
      Form("Red and IR\nRate,25\n# note\n,,\ntime,red,ir\nms,counts,counts", "{ms},50{r},70{i}\n"));
  ExpectTheSamples(Form("# time red ir", "{ms},50{r},70{i}"));
  ExpectTheSamples(Form("red ir test\ntime,ir,red", "{ms},70{i},50{r}"));
}

TEST(Forms, Times) {
  for (const char* time :
       {"{ms}", "{ms}000", "177266878{s}.{f}", "177266878{s}{f}", "177266878{s}{f}000000",
        "{serial}", "{hms}.{f}", "{hms}:{f}", "{mmss}.{f}", "2026-03-{day}T{hms}.{f}+01:00",
        "2026/03/{day} {hms}.{f}Z", "{day}.03.2026 {hms}.{f}", "03/{day}/2026 {hms12}.{f} {pm}",
        "{day} Mar 2026 {hms}.{f} UTC"}) {
    ExpectTheSamples(Form("timestamp,red,ir", std::string(time) + ",50{r},70{i}"));
  }
  ExpectTheSamples(Form("date,time,red,ir", "2026-03-{day},{hms}.{f},50{r},70{i}"));
  ExpectTheSamples(Form("time red ir", "2026-03-{day} {hms}.{f} 50{r} 70{i}"));
}

TEST(Forms, LabelledValues) {
  for (const char* row : {"red=50{r}, ir=70{i}, HR=-999, HRvalid=0", "IR:70{i} Red: 50{r}",
                          " R[50{r}] IR[70{i}] G[0]", R"({"red": 50{r}, "ir": 70{i}})",
                          ">red:50{r}\n>ir:70{i}", "\x1B[0;32mINFO: red=50{r},ir=70{i}\x1B[0m"}) {
    ExpectTheSamples(Form("Starting up", row), RedAndIr(25));
  }
  ExpectTheSamples(Form("", "t={ms} red=50{r} ir=70{i}"));
  ExpectTheSamples(Form("", "{hms}.{f} -> red=50{r}, ir=70{i}"));
}

TEST(Forms, ColumnsFlagDescribesWhatTheFileDoesNot) {
  ExpectTheSamples(Form("", "70{i}\t50{r}"), RedAndIr(25, {"ir", "red"}));
  ExpectTheSamples(Form("a,b,c,d", "{ms},7,50{r},70{i}"), RedAndIr({}, {"time", "-", "red", "ir"}));
  ExpectTheSamples(Form("ms,led2,led1", "{ms},70{i},50{r}"), RedAndIr({}, {"led1", "led2"}));
  ExpectTheSamples(Form("x,red,ir", "{ms},70{i},50{r}"),
                   RedAndIr({}, {"red=ir", "ir=red", "time=x"}));
  ExpectTheSamples(Form("ms,ir,red", "{ms},70{i},50{r}"), RedAndIr({}, {"red", "ir"}));
  ExpectTheSamples(Form("ms,red,ir", "{n}0,50{r},70{i}"), RedAndIr(25, {"time=-"}));
}

TEST(Forms, ChannelsAreNeverGuessed) {
  const auto refusal = [](const char* head, const char* row,
                          std::vector<std::string> columns = {}) {
    return ReadText(Form(head, row), RedAndIr(25, std::move(columns))).status();
  };
  EXPECT_THAT(refusal("", "50{r},70{i}"), IsRefusal("line 1: these numbers have no header"));
  EXPECT_THAT(refusal("# red and ir", "{n} 50{r} 70{i}"), IsRefusal("--columns"));
  EXPECT_THAT(refusal("ms,led1,led2", "{ms},50{r},70{i}"), IsRefusal("--columns red=NAME"));
  EXPECT_THAT(refusal("red1,red2,ir", "1,50{r},70{i}"), IsRefusal("both \"red1\" and \"red2\""));
  EXPECT_THAT(refusal("red_ac,ir_ac", "50{r},70{i}"), IsRefusal("is named \"red\""));
  EXPECT_THAT(refusal("", "{n},50{r},70{i}", {"red", "ir"}), IsRefusal("--columns names 2"));
  EXPECT_THAT(refusal("ir,red", "70{i},50{r}", {"red", "ir"}), IsRefusal("different orders"));
  EXPECT_THAT(refusal("", "red=50{r}, green=7"), IsRefusal("is named \"ir\""));
}

TEST(Forms, RefusalNamesTheLineTheCauseAndTheRemedy) {
  EXPECT_THAT(ReadText(Form("red,ir", "50{r},70{i}")),
              IsRefusal("line 2: the samples have no times; give the sample rate with --rate"));
  EXPECT_THAT(ReadText(Form("time,red,ir", "{n},50{r},70{i}")), IsRefusal("--rate"));
  EXPECT_THAT(ReadText(Form("ms,red,ir", "{ms},50{r},70{i}"), RedAndIr(50)),
              IsRefusal("gives 25 Hz"));
  EXPECT_THAT(ReadText(Form("ms,red,ir", "{ms},50{r},700{i}")),
              IsRefusal("line 2: ir is 700900, above the full_scale"));
  EXPECT_THAT(ReadText(Form("ms;red;ir", "{ms};50.{r};70.{i}")),
              IsRefusal("could be 50.1 or 50100"));
  EXPECT_THAT(ReadText(Form("time,red,ir", "{s},{f},50{r},70{i}")),
              IsRefusal("4 cells where the header has 3"));
  EXPECT_THAT(ReadText("time,red,ir\n"), IsRefusal("no samples"));
  EXPECT_THAT(ReadText(""), IsRefusal("no samples"));
  EXPECT_THAT(ReadPath("/dev/zero", RedAndIr()), IsRefusal("not text"));
}

TEST(Forms, DamagedLinesAreCountedAndKeepTheirPlace) {
  const WholeFile file =
      ReadText(absl::StrReplaceAll(
                   Form("red,ir", "50{r},70{i}"),
                   {{"50110,", "NaN,"}, {"50120,70880", "50120"}, {"50130,", "hello\n50130,"}}),
               RedAndIr(25))
          .value();
  EXPECT_EQ(file.skipped_lines, 3);
  EXPECT_THAT(file.warnings, HasSubstr("line 12: red is \"NaN\""));
  for (int n = 0; n < kFormRows; ++n) ASSERT_EQ(file.red.at(n), 50100 + n);
}

// The samples are all right, and `skipped` lines are counted.
void ExpectDespite(const std::string& text, int skipped,
                   const ReadOptions& options = RedAndIr(25)) {
  SCOPED_TRACE(text.substr(0, 120));
  const absl::StatusOr<WholeFile> file = ReadText(text, options);
  ASSERT_TRUE(file.ok()) << file.status();
  EXPECT_EQ(file->skipped_lines, skipped) << file->warnings;
  ASSERT_EQ(file->red.size(), kFormRows);
  for (int n = 0; n < kFormRows; ++n) {
    ASSERT_EQ(file->red.at(n), 50100 + n);
    ASSERT_EQ(file->ir.at(n), 70900 - n);
  }
}

TEST(Forms, RemarkThatMentionsBothColoursIsNoHeader) {
  for (const std::string remark :
       {"Red saturated, IR saturated", "red ir saturated", "red=51234, ir=60321",
        "red: 660 nm, IR: 940 nm", "# red: 660 nm, IR: 940 nm", "# red, ir"}) {
    SCOPED_TRACE(remark);
    const int counted = remark[0] == '#' ? 0 : 1;
    const int counted_as_title = remark.ends_with("nm") ? 0 : counted;
    for (const auto& [head, row] : {std::pair<std::string, std::string>{"ir,red", "70{i},50{r}"},
                                    {"ir red ms", "70{i} 50{r} {ms}"},
                                    {"ir,red,time", "70{i},50{r},{ms}"}}) {
      ExpectDespite(Form(absl::StrCat(head, "\n", remark), row), counted_as_title);
      ExpectDespite(absl::StrReplaceAll(Form(head, row), {{"70850", remark + "\n70850"}}), counted);
    }
    ExpectDespite(absl::StrReplaceAll(Form("", "70{i},50{r}"), {{"70850", remark + "\n70850"}}),
                  counted, RedAndIr(25, {"ir", "red"}));
  }
  ExpectDespite(Form("red: 660 nm, IR: 940 nm\nir,red", "70{i},50{r}"), 0);
  EXPECT_THAT(ReadText(Form("# red: 660 nm, IR: 940 nm", "70{i},50{r}"), RedAndIr(25)),
              IsRefusal("no header"));
  EXPECT_THAT(ReadText(Form("IR left,Red left\nRed ok, IR ok", "70{i},50{r}"), RedAndIr(25)),
              IsRefusal("line 2: this and line 1 could each be the header"));
}

TEST(Forms, JoinedFilesMayChangeTheirOrder) {
  for (const auto& [first, second] : {std::pair{"red,ir", "IR raw,Red raw"},
                                      {"Red left,IR left", "IR left,Red left"},
                                      {"# red,ir", "# ir,red"}}) {
    const WholeFile file =
        ReadText(Form(first, "50{r},70{i}") + Form(second, "70{i},50{r}"), RedAndIr(25)).value();
    EXPECT_EQ(file.red.at(kFormRows), 50100) << second;
  }
}

TEST(Forms, LostLineOfOneChannelDoesNotShiftTheOther) {
  const std::string text = Form("", ">red:50{r}\n>ir:70{i}");
  ExpectDespite(absl::StrReplaceAll(text, {{">red:50110\n", ""}, {">ir:70850\n", ""}}), 2);
  ExpectDespite(absl::StrReplaceAll(text, {{">ir:70850", "IR saturated: 1\n>ir:70850"}}), 1);
  ExpectDespite(absl::StrReplaceAll(Form("", ">ir:70{i}\n>red:50{r}"), {{">ir:70850\n", ""}}), 1);
  const WholeFile joined = ReadText(">ir:70901\n" + text, RedAndIr(25, {"red", "ir"})).value();
  EXPECT_EQ(joined.skipped_lines, 1);
  EXPECT_EQ(joined.red.rbegin()->second + joined.ir.rbegin()->second, 121000);
}

TEST(Forms, CutLastLineIsDroppedButAWholeOneIsKept) {
  const std::string text = Form("ms,red,ir", "{ms},50{r},70{i}");
  for (const char* tail : {"4000,50", "4000,50200,708"}) {
    const WholeFile file = ReadText(text + tail).value();
    EXPECT_EQ(file.red.size(), kFormRows);
    EXPECT_THAT(file.warnings, HasSubstr("line 102"));
  }
  EXPECT_EQ(ReadText(text + "4000,50200,70800").value().red.size(), kFormRows + 1);
}

TEST(LineParser, PositionsServeAnyNumberOfChannels) {
  LineParser one = LineParser::Create({.channels = {{"a"}}, .columns = {"-", "a"}}).value();
  ASSERT_EQ(one.Feed("1,2").value(), LineParser::Outcome::kRow);
  EXPECT_THAT(one.row().values, testing::ElementsAre(2));
  LineParser four = LineParser::Create(
                        {.channels = {{"a"}, {"b"}, {"c"}, {"d"}}, .columns = {"d", "c", "b", "a"}})
                        .value();
  ASSERT_EQ(four.Feed("1,2,3,4").value(), LineParser::Outcome::kRow);
  EXPECT_THAT(four.row().values, testing::ElementsAre(4, 3, 2, 1));
}

TEST(LineParser, LiveSourceRecoversWhenAHeaderComes) {
  LineParser parser = LineParser::Create(RedAndIr()).value();
  absl::Status status;
  for (int i = 0; i < 10; ++i) status = parser.Feed("1,2").status();
  EXPECT_THAT(status, IsRefusal("--columns"));
  EXPECT_EQ(parser.Feed("ir,red").value(), LineParser::Outcome::kIgnored);
  EXPECT_EQ(parser.Feed("1,999999").status().code(), absl::StatusCode::kOutOfRange);
  EXPECT_EQ(parser.Feed("1,2\r").value(), LineParser::Outcome::kRow);
  EXPECT_THAT(parser.row().values, testing::ElementsAre(2, 1));
  EXPECT_EQ(parser.Feed(std::string(kMaxLineBytes + 1, '1')).value(),
            LineParser::Outcome::kSkipped);
}

}  // namespace
}  // namespace oxiward::recording
