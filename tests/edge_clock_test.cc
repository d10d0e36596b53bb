// The edge's wall clock is wrong.

#include <absl/strings/str_format.h>

#include "edge-agent/spool/spool_file.h"
#include "tests/edge_fixture.h"
#include "tests/support/bent_clock.h"

namespace oxiward::test {
namespace {

class EdgeClock : public EdgeTest {
 protected:
  void BootIn1970() { clock_.Set(absl::StrCat("-", absl::ToUnixSeconds(absl::Now()) - 100)); }

  BentClock clock_;
};

class EdgeClockStep : public EdgeClock, public ::testing::WithParamInterface<int> {};
INSTANTIATE_TEST_SUITE_P(Hours, EdgeClockStep, ::testing::Values(-1, 1),
                         [](const auto& info) { return info.param < 0 ? "Back" : "Forward"; });

TEST_P(EdgeClockStep, DelaysKeepTheirLengthAndTheTrendItsOrder) {
  ward_.StartProcessor();
  Process edge(EdgeCommand({"--simulate", "steady", "--seconds", "20"}), clock_.options());
  ASSERT_TRUE(Eventually([&] { return Metric("backlog_seconds") > 1; }));

  clock_.Set(absl::StrFormat("%+dh", GetParam()));
  const absl::Duration cut_at = runtime::MonotonicNow();
  link_.Swallow();
  const std::string line = edge.WaitForLine({"link_lost raised"}).value_or("");
  EXPECT_GT(runtime::MonotonicNow() - cut_at, absl::Seconds(3));
  EXPECT_LT(runtime::MonotonicNow() - cut_at, absl::Seconds(10));
  absl::Time logged;
  ASSERT_TRUE(absl::ParseTime(absl::RFC3339_full, line.substr(0, line.find(' ')), &logged, nullptr))
      << line;
  EXPECT_NEAR(absl::ToDoubleHours(logged - absl::Now()), GetParam(), 0.1) << "the step was real";

  link_.Restore();
  ASSERT_EQ(edge.Wait(), 0);
  EXPECT_EQ(Stored("time BETWEEN now() - interval '5 min' AND now()"), 20);
  EXPECT_EQ(StoredSpanS(), 20);
}

TEST_F(EdgeClock, ABoardThatBootsIn1970TwiceKeepsItsTrendInOrder) {
  link_.Cut();
  BootIn1970();
  {
    Process edge(EdgeCommand(ward_.Replay({{40, 91}}, 40)), clock_.options());
    ASSERT_TRUE(Eventually([&] { return Metric("backlog_seconds") == 40; }));
    ASSERT_EQ(edge.Stop(), 0);
    EXPECT_THAT(edge.err(), ::testing::HasSubstr("1970-01-01"));
  }
  // All that a reboot changes: the boot's id, and a monotonic time that now means nothing.
  {
    const auto spool = edge::SpoolFile::Open(state_ + "/spool.db").value();
    edge::Stream stream = spool->LoadStreams().value().at(0);
    stream.boot_id = "earlier";
    stream.start = absl::Hours(250);
    ASSERT_EQ(spool->Write({.streams = {stream}}), absl::OkStatus());
  }

  ward_.StartProcessor();
  link_.Restore();
  BootIn1970();
  Process edge(EdgeCommand(ward_.Replay({{40, 98}}, 40)), clock_.options());
  ASSERT_EQ(edge.Wait(), 0);
  EXPECT_EQ(Stored(), 80);
  EXPECT_GE(Stored("spo2 > 95 AND time > now() - interval '5 min'"), 25);
  EXPECT_GE(Stored("spo2 < 95 AND time < now() - interval '30 s'"), 25);
  // As late as it can have been, which is just before this machine started.
  EXPECT_EQ(Stored(absl::StrFormat("time < now() - interval '%d s'",
                                   absl::ToInt64Seconds(runtime::MonotonicNow()) + 300)),
            0);
}

}  // namespace
}  // namespace oxiward::test
