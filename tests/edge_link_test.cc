// The link between an edge and its processors fails.

#include "tests/edge_fixture.h"

namespace oxiward::test {
namespace {

using EdgeLink = EdgeTest;

TEST_F(EdgeLink, AnHourDownAlarmsLocallyAndFillsTheTrendWithoutSounding) {
  ward_.StartProcessor();
  Process& watch = ward_.StartWatch();
  // Healthy for long enough that the cut, however late it comes, is before the desaturation.
  Process edge(EdgeCommand(ward_.Replay({{3000}, {60, 70}, {7200}}, 300)));
  ASSERT_TRUE(edge.WaitForLine({"live:"}));
  ASSERT_TRUE(Eventually([&] { return Stored("status = 'ok'") > 0; }));

  link_.Cut();
  EXPECT_NE(WaitForAlarm(watch, kBed, "bed_offline"), "");
  EXPECT_TRUE(Eventually([&] { return Signalled("link_lost raised"); }));
  EXPECT_TRUE(Eventually([&] { return Signalled("desaturation raised"); }));
  EXPECT_TRUE(edge.WaitForLine({"local alarm: desaturation raised"}));
  ASSERT_TRUE(Eventually([&] { return Metric("backlog_seconds") >= 3600; }));

  link_.Restore();
  EXPECT_NE(WaitForAlarm(watch, kBed, "bed_offline", "cleared", absl::Seconds(10)), "");
  EXPECT_LT(Stored("spo2 < 75"), 30) << "the live call must come before the backlog";
  EXPECT_TRUE(Eventually([&] { return Signalled("desaturation handed_over"); }));

  ASSERT_EQ(edge.Wait(3 * kPatience), 0);
  EXPECT_EQ(Stored(), 10260);
  EXPECT_GE(Stored("status = 'ok'"), 10240);
  EXPECT_NEAR(Stored("spo2 < 75"), 55, 10);
  EXPECT_EQ(ward_.database().Count("SELECT count(*) FROM alarm_events WHERE from_backlog"
                                   " AND kind = 'desaturation' AND state = 'raised'"),
            1);
  EXPECT_THAT(watch.out(), ::testing::Not(::testing::HasSubstr("desaturation")));
}

TEST_F(EdgeLink, SilentlyDroppedPacketsAreNoticedAtBothEnds) {
  ward_.StartProcessor();
  Process& watch = ward_.StartWatch();
  Process edge(EdgeCommand({"--simulate", "steady", "--speed", "5"}));
  ASSERT_TRUE(Eventually([&] { return Stored("status = 'ok'") > 0; }));

  link_.Swallow();
  EXPECT_NE(WaitForAlarm(watch, kBed, "bed_offline", "raised", absl::Seconds(7)), "");
  EXPECT_TRUE(Eventually([&] { return Signalled("link_lost raised"); }));

  link_.Restore();
  EXPECT_NE(WaitForAlarm(watch, kBed, "bed_offline", "cleared", absl::Seconds(10)), "");
  EXPECT_TRUE(Eventually([&] { return Signalled("link_lost cleared"); }));
  ASSERT_TRUE(edge.WaitForLine({"backlog: sent"}));
  ASSERT_EQ(edge.Stop(), 0);
  EXPECT_TRUE(Eventually([&] { return Stored() == StoredSpanS(); }));
  EXPECT_EQ(Stored("status = 'no_data'"), 0);
}

TEST_F(EdgeLink, ASilentLinkFailsOverToTheNextAddressWithinTenSeconds) {
  ward_.StartProcessor();
  const std::string direct = ward_.processor().address;
  Process edge(EdgeCommand({"--simulate", "steady", "--processor",
                            absl::StrCat(link_.address(), ",", FreeAddress(), ",", direct)}));
  ASSERT_TRUE(edge.WaitForLine({"live:", link_.address()}));
  link_.Swallow();
  EXPECT_TRUE(edge.WaitForLine({"live:", direct}, absl::Seconds(10)));
}

TEST_F(EdgeLink, AnEdgeThatStartsCutOffAlarmsByTheBedsLastSettings) {
  ward_.StartProcessor();
  Process first(EdgeCommand({"--simulate", "steady"}));
  ASSERT_TRUE(first.WaitForLine({"live:"}));
  ASSERT_TRUE(Eventually([&] { return runtime::ReadFile(state_ + "/orders").ok(); }));
  const Outcome set = ward_.Cli({"settings", "--bed", kBed, "--profile", "neonatal"});
  ASSERT_EQ(set.exit_code, 0) << set.err;
  // The orders come with the next heartbeat, which is certain to be before two more commits.
  const int64_t before = Stored();
  ASSERT_TRUE(Eventually([&] { return Stored() > before; }));
  ASSERT_EQ(first.Stop(), 0);

  link_.Cut();
  Process second(EdgeCommand({"--simulate", "steady", "--speed", "25"}));
  EXPECT_TRUE(Eventually([&] { return Signalled("spo2_high raised"); }));
}

}  // namespace
}  // namespace oxiward::test
