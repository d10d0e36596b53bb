#include "libs/runtime/flags.h"

#include <cstdlib>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/temp_dir.h"

namespace oxiward::runtime {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

// NOLINTBEGIN(concurrency-mt-unsafe): no other thread runs while these set the environment.
class FlagsTest : public testing::Test {
 protected:
  FlagsTest() {
    Flags& run = flags_.Subcommand("run", "Runs");
    run.Add("--state-dir", &state_dir_, "Where").Required();
    run.Add("--processor", &processors_, "Whom");
    run.Add("--keep", &keep_, "How long").Range(60, 90 * 86400);
    run.Add("--count", &count_, "How many");
    run.Add("--rate", &rate_, "How fast");
    run.Add("--insecure", &insecure_, "Whether");
    run.Add("--mode", &mode_, "Which").OneOf({"fast", "slow"});
    run.Add("ITEM", &items_, "What");
    run.OnRun([this] { return outcome_; });
    flags_.Subcommand("other", "Does not").Add("--elsewhere", &mode_, "Unused");
  }
  ~FlagsTest() override { unsetenv("OXIWARD_STATE_DIR"); }

  int Main(const std::vector<std::string>& arguments) {
    std::vector<const char*> argv = {"tool"};
    for (const std::string& argument : arguments) argv.push_back(argument.c_str());
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int exit_code = flags_.Main(static_cast<int>(argv.size()), argv.data());
    out_ = testing::internal::GetCapturedStdout();
    err_ = testing::internal::GetCapturedStderr();
    return exit_code;
  }

  int MainWithConfig(const std::string& bytes) {
    return Main({"run", "--config", folder_.Write("tool.conf", bytes)});
  }

  test::TempDir folder_;
  Flags flags_{"tool", "A tool"};
  std::string state_dir_, mode_, out_, err_;
  std::vector<std::string> processors_ = {"default:1"};
  std::vector<std::string> items_;
  absl::Duration keep_ = absl::Hours(72);
  uint16_t count_ = 0;
  std::optional<double> rate_;
  bool insecure_ = false;
  absl::Status outcome_;
};

TEST_F(FlagsTest, ReadsEveryKindOfValue) {
  ASSERT_EQ(Main({"run", "x,y", "--state-dir=d", "--processor", "a:1, b:2", "--processor", "c:3",
                  "--keep", "1d12h", "--insecure", "-1.5", "--rate", "62.5", "z"}),
            0)
      << err_;
  EXPECT_EQ(state_dir_, "d");
  EXPECT_THAT(processors_, ElementsAre("a:1", "b:2", "c:3"));
  EXPECT_THAT(items_, ElementsAre("x,y", "-1.5", "z"));
  EXPECT_EQ(keep_, absl::Hours(36));
  EXPECT_EQ(rate_, 62.5);
  EXPECT_TRUE(insecure_);
}

TEST_F(FlagsTest, CommandLineBeatsEnvironment) {
  setenv("OXIWARD_STATE_DIR", "environment", 1);
  ASSERT_EQ(Main({"run", "--state-dir", "line"}), 0);
  EXPECT_EQ(state_dir_, "line");
}

TEST_F(FlagsTest, EnvironmentBeatsConfigFile) {
  setenv("OXIWARD_STATE_DIR", "environment", 1);
  ASSERT_EQ(MainWithConfig("state-dir = file\ncount = 3\nelsewhere = 1\ninsecure = false"), 0)
      << err_;
  EXPECT_EQ(state_dir_, "environment");
  EXPECT_EQ(count_, 3);
  EXPECT_FALSE(insecure_);
}

// NOLINTEND(concurrency-mt-unsafe)

TEST_F(FlagsTest, ConfigSavedByNotepadLoads) {
  std::string utf16 = "\xff\xfe";
  for (const char c : std::string("; notes\r\nState_Dir = \"caf\xe9 #1\" # why\r\ninsecure\r\n")) {
    utf16 += {c, '\0'};
  }
  ASSERT_EQ(MainWithConfig(utf16), 0) << err_;
  EXPECT_EQ(state_dir_, "café #1");
  EXPECT_TRUE(insecure_);
}

TEST_F(FlagsTest, ConfigValueKeepsItsPunctuation) {
  ASSERT_EQ(MainWithConfig("\xef\xbb\xbfstate-dir = postgresql://u:p#w@a,b/db?x=1\n"), 0) << err_;
  EXPECT_EQ(state_dir_, "postgresql://u:p#w@a,b/db?x=1");
}

TEST_F(FlagsTest, MisspeltSettingIsRefusedWithItsLine) {
  EXPECT_EQ(MainWithConfig("state-dir = d\nkeeep = 1h\n"), 2);
  EXPECT_THAT(err_, HasSubstr("line 2: there is no setting \"keeep\""));
}

TEST_F(FlagsTest, MalformedLineIsNotEchoed) {
  EXPECT_EQ(MainWithConfig("database postgresql://u:hunter2@host\n"), 2);
  EXPECT_THAT(err_, testing::AllOf(HasSubstr("line 1"), Not(HasSubstr("hunter2"))));
}

TEST_F(FlagsTest, EmptyValueDoesNotMeetARequirement) {
  EXPECT_EQ(Main({"run", "--state-dir", ""}), 2);
  EXPECT_THAT(err_, HasSubstr("tool run: --state-dir is required"));
}

TEST_F(FlagsTest, FailureIsPrintedSafelyAndExitsOne) {
  outcome_ = absl::InternalError("bad\x1b[2J");
  EXPECT_EQ(Main({"run", "--state-dir", "d"}), 1);
  EXPECT_EQ(err_, "tool run: bad\uFFFD[2J\n");
}

TEST_F(FlagsTest, HelpShowsDefaultsAndChoices) {
  EXPECT_EQ(Main({"run", "--help"}), 0);
  for (const char* part : {"tool run", "[72h]", "fast, slow", "[required]", "--config"}) {
    EXPECT_THAT(out_, HasSubstr(part));
  }
}

TEST_F(FlagsTest, NoSubcommandListsThem) {
  EXPECT_EQ(Main({}), 2);
  EXPECT_THAT(err_, HasSubstr("other"));
}

class BadFlagTest : public FlagsTest, public testing::WithParamInterface<const char*> {};

TEST_P(BadFlagTest, IsRefusedByName) {
  const std::string flag = GetParam();
  EXPECT_EQ(Main({"run", "--state-dir", "d", flag}), 2);
  EXPECT_THAT(err_, HasSubstr(flag.substr(0, flag.find('='))));
}

INSTANTIATE_TEST_SUITE_P(, BadFlagTest,
                         testing::Values("--keep=90", "--keep=59s", "--keep=91d", "--keep=-1h",
                                         "--keep=inf", "--count=-1", "--count=65536", "--count=1.5",
                                         "--rate=nan", "--rate=1e999", "--mode=other",
                                         "--unknown"));

TEST(ParseTimeTest, HonoursOffsetsAndRefusesImpossibleDates) {
  EXPECT_EQ(*runtime::ParseTime("1970-01-01 02:00+01:00"), absl::FromUnixSeconds(3600));
  EXPECT_EQ(*runtime::ParseTime("1970-01-01T00:00:01.5Z"), absl::FromUnixMillis(1500));
  for (const char* bad : {"2026-02-30", "yesterday", "infinite-future", "22:00", ""}) {
    EXPECT_FALSE(runtime::ParseTime(bad).ok()) << bad;
  }
}

}  // namespace
}  // namespace oxiward::runtime
