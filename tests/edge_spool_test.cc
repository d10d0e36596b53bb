// The edge is killed, its spool is torn, or its disk is full.

#include <sys/resource.h>

#include <csignal>
#include <filesystem>

#include "tests/edge_fixture.h"

namespace oxiward::test {
namespace {

class EdgeSpool : public EdgeTest {
 protected:
  // Kills an edge that is cut off and has taken some seconds of signal, and returns how many.
  double TakeSignalAndDie() {
    link_.Cut();
    Process edge(EdgeCommand({"--simulate", "steady"}));
    double taken_s = 0;
    EXPECT_TRUE(Eventually([&] { return (taken_s = Metric("backlog_seconds")) >= 6; }));
    edge.Kill();
    return taken_s;
  }

  // Runs another bed's edge on the same state folder, until the first one's backlog is stored.
  std::string SendBacklog() {
    ward_.StartProcessor();
    link_.Restore();
    const Outcome outcome =
        RunToEnd(EdgeCommand({"--bed", "icu/2", "--simulate", "steady", "--seconds", "1"}));
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return outcome.err;
  }

  // With a limit of zero no write of the edge succeeds, as on a full disk, and that needs no root.
  static void LimitFiles(const Process& edge, rlim_t bytes) {
    const rlimit limit = {bytes, RLIM_INFINITY};
    ASSERT_EQ(::prlimit(edge.pid(), RLIMIT_FSIZE, &limit, nullptr), 0);
  }
};

TEST_F(EdgeSpool, KillingTheEdgeLosesAtMostItsLastSecond) {
  const double taken_s = TakeSignalAndDie();
  EXPECT_THAT(SendBacklog(), ::testing::HasSubstr("lost 0.4 s of signal (killed)"));
  EXPECT_GE(Stored("bed = 'icu/1'"), std::floor(taken_s - 1));
}

TEST_F(EdgeSpool, AWriteTornByAPowerCutLosesAtMostTheLastSecond) {
  const double taken_s = TakeSignalAndDie();
  const std::string log = state_ + "/spool.db-wal";
  std::filesystem::resize_file(log, std::filesystem::file_size(log) - 1000);
  std::filesystem::remove(state_ + "/spool.db-shm");
  SendBacklog();
  EXPECT_GE(Stored("bed = 'icu/1'"), std::floor(taken_s - 1));
}

TEST_F(EdgeSpool, ADamagedFileIsRepairedAndWhatItLostIsCounted) {
  link_.Cut();
  {
    Process edge(EdgeCommand({"--simulate", "steady", "--speed", "200", "--seconds", "200"}));
    ASSERT_TRUE(Eventually([&] { return Metric("backlog_seconds") == 200; }));
    ASSERT_EQ(edge.Stop(), 0);
  }
  const std::string file = state_ + "/spool.db";
  std::filesystem::resize_file(file, std::filesystem::file_size(file) - 4096);
  const std::string log = SendBacklog();
  EXPECT_THAT(log, ::testing::HasSubstr("the spool is damaged"));
  EXPECT_THAT(log, ::testing::HasSubstr("s of signal (damaged)"));
  EXPECT_GE(Stored("bed = 'icu/1'"), 190);
  EXPECT_LT(Stored("bed = 'icu/1'"), 200);
}

TEST_F(EdgeSpool, AFullDiskStopsNeitherLiveReadingsNorTheBacklog) {
  ward_.StartProcessor();
  Process edge(EdgeCommand({"--simulate", "steady", "--speed", "25"}));
  ASSERT_TRUE(Eventually([&] { return Stored() > 0; }));
  LimitFiles(edge, 0);
  ASSERT_TRUE(Eventually([&] { return Metric("spool_writable") == 0; }));
  const int64_t before = Stored();
  ASSERT_TRUE(Eventually([&] { return Stored() >= before + 40; }));

  link_.Cut();
  ASSERT_TRUE(Eventually([&] { return Metric("backlog_seconds") > 100; }));
  const int64_t cut_span_s = StoredSpanS();
  link_.Restore();
  EXPECT_TRUE(Eventually([&] {
    const int64_t span_s = StoredSpanS();
    return span_s > cut_span_s + 100 &&
           Stored(absl::StrCat("time < (SELECT min(time) FROM trend_seconds) + interval '", span_s,
                               " s'")) == span_s;
  }));
  EXPECT_EQ(Lost("disk_full"), 0);

  LimitFiles(edge, RLIM_INFINITY);
  EXPECT_TRUE(Eventually([&] { return Metric("spool_writable") == 1; }));
  EXPECT_EQ(edge.Stop(), 0);
}

TEST_F(EdgeSpool, PastItsRetentionTheOldestIsDroppedCountedAndLeftAsAGap) {
  ward_.StartProcessor();
  Process edge(EdgeCommand(
      {"--simulate", "steady", "--speed", "50", "--seconds", "600", "--spool-retention", "3m"}));
  ASSERT_TRUE(Eventually([&] { return Stored() > 0; }));
  link_.Cut();
  ASSERT_TRUE(Eventually([&] { return Lost("retention") > 20; }));
  EXPECT_NEAR(Metric("backlog_seconds"), 180, 0.5);
  link_.Restore();

  EXPECT_EQ(edge.Wait(), 1);
  const std::string line = edge.WaitForLine({"of the signal was not stored"}).value_or("");
  double lost_s = 0;
  for (const absl::string_view word : absl::StrSplit(line, ' ')) {
    if (absl::SimpleAtod(word, &lost_s)) break;
  }
  EXPECT_GT(lost_s, 20);
  EXPECT_EQ(StoredSpanS(), 600);
  // The processor may have stored some seconds whose commit the cut kept from the edge.
  const auto missing_s = static_cast<double>(600 - Stored("status <> 'no_data'"));
  EXPECT_GT(missing_s, 0);
  EXPECT_LE(missing_s, lost_s + 2);
}

}  // namespace
}  // namespace oxiward::test
