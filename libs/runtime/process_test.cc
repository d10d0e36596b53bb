// Clocks, threads and addresses.

#include <atomic>
#include <random>

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <prometheus/gauge.h>
#include <prometheus/registry.h>

#include "libs/runtime/address.h"
#include "libs/runtime/clock.h"
#include "libs/runtime/metrics_server.h"
#include "libs/runtime/periodic_task.h"
#include "libs/runtime/random.h"
#include "libs/runtime/status.h"
#include "tests/support/network.h"
#include "tests/support/wait.h"

namespace oxiward::runtime {
namespace {

class WardClockTest : public testing::Test {
 protected:
  void Pass(absl::Duration time) {
    monotonic_ += time;
    system_ += time;
  }

  absl::Duration monotonic_ = absl::Hours(5);
  absl::Time system_ = absl::FromUnixSeconds(1'800'000'000);
  WardClock clock_{[this] { return monotonic_; }, [this] { return system_; }};
};

TEST_F(WardClockTest, NeverStepsWhenTheSystemClockDoes) {
  std::mt19937 random(1);
  absl::Time before = clock_.Now();
  ASSERT_EQ(before, system_);
  for (int i = 0; i < 2000; ++i) {
    const absl::Duration passed = absl::Milliseconds(random() % 5000);
    Pass(passed);
    if (i % 50 == 0) system_ += absl::Hours(random() % 2 == 0 ? 1 : -1);
    const absl::Time now = clock_.Now();
    ASSERT_LE(absl::AbsDuration(now - before - passed), passed * WardClock::kMostSlew);
    before = now;
  }
}

TEST_F(WardClockTest, CatchesUpWithASmallCorrection) {
  system_ -= absl::Seconds(1);
  Pass(absl::Seconds(1000));
  EXPECT_EQ(clock_.Skew(), absl::Milliseconds(-500));
  Pass(absl::Hours(1));
  EXPECT_EQ(clock_.Now(), system_);
}

TEST(PeriodicTaskTest, Repeats) {
  std::atomic<int> turns = 0;
  const PeriodicTask task(absl::Milliseconds(1), [&turns] { ++turns; });
  EXPECT_TRUE(test::Eventually([&] { return turns >= 5; }));
}

TEST(PeriodicTaskTest, WakesAndStopsWithoutWaitingForItsPeriod) {
  std::atomic<int> turns = 0;
  PeriodicTask task(absl::Hours(24), [&turns] { ++turns; });
  ASSERT_TRUE(test::Eventually([&] { return turns == 1; }));
  task.Wake();
  EXPECT_TRUE(test::Eventually([&] { return turns == 2; }));
}

TEST(UuidTest, IsVersionFourAndNew) {
  EXPECT_THAT(NewUuid(), testing::MatchesRegex("[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-"
                                               "[89ab][0-9a-f]{3}-[0-9a-f]{12}"));
  EXPECT_NE(NewUuid(), NewUuid());
}

TEST(AddressTest, OnlyLoopbackIsLoopback) {
  for (const char* text : {"127.0.0.1:1", "127.9.9.9:1", "[::1]:1", "LocalHost:0"}) {
    EXPECT_TRUE(ParseAddress(text).value().IsLoopback()) << text;
  }
  for (const char* text :
       {":1", "0.0.0.0:1", "[::]:1", "128.0.0.1:1", "127.0.0.1.example:1", "localhost.example:1"}) {
    EXPECT_FALSE(ParseAddress(text).value().IsLoopback()) << text;
  }
}

TEST(AddressTest, MalformedIsRefused) {
  for (const char* text : {"", "host", "host:", "host:65536", "host:-1", "host: 1", "::1:80",
                           "[host]:1", "http://host:1", "a:1,b:2"}) {
    EXPECT_FALSE(ParseAddress(text).ok()) << text;
  }
  EXPECT_EQ(ParseAddress("[::1]:7400")->ToString(), "[::1]:7400");
}

TEST(MetricsServerTest, ServesMetricsAndProbes) {
  const auto registry = std::make_shared<prometheus::Registry>();
  prometheus::Gauge& gauge = prometheus::BuildGauge().Name("beds").Register(*registry).Add({});
  std::atomic<bool> ready = false;
  const std::string address = test::FreeAddress();
  const auto server = MetricsServer::Start(
      {.address = address,
       .metrics = registry,
       .before_scrape = [&gauge] { gauge.Set(8); },
       .ready =
           [&ready] { return ready ? absl::OkStatus() : absl::UnavailableError("starting"); }});
  ASSERT_TRUE(server.ok()) << server.status();

  EXPECT_EQ((*server)->port(), ParseAddress(address)->port);
  EXPECT_THAT(test::HttpGet(address, "/metrics").body, testing::HasSubstr("\nbeds 8"));
  EXPECT_EQ(test::HttpGet(address, "/healthz").status, 200);
  EXPECT_EQ(test::HttpGet(address, "/readyz").status, 503);
  ready = true;
  EXPECT_EQ(test::HttpGet(address, "/readyz").status, 200);
  EXPECT_EQ(test::HttpGet(address, "/other").status, 404);
}

TEST(MetricsServerTest, TakenPortIsExplained) {
  const std::string address = test::FreeAddress();
  const UniqueFd taken = test::Listen(address);
  EXPECT_THAT(Message(MetricsServer::Start({.address = address}).status()),
              testing::HasSubstr(address + ": the port is in use"));
}

}  // namespace
}  // namespace oxiward::runtime
