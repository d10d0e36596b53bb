#include "libs/feed/feed.h"

#include <map>
#include <random>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/feed/outbox.h"

namespace oxiward::feed {
namespace {

using testing::ElementsAre;

// Rebuilds the ward from responses, as station.proto tells a client to.
struct Client {
  explicit Client(Feed& feed, const v1::SubscribeRequest& request = {})
      : subscription(feed.Subscribe(request, [this] { ++wakes; })) {}

  absl::Status Drain() {
    v1::SubscribeResponse response;
    while (true) {
      const absl::StatusOr<bool> taken = subscription->Take(response);
      if (!taken.value_or(false)) return taken.status();
      ++responses;
      for (const v1::Bed& bed : response.beds()) spo2[bed.id()] = bed.reading().spo2();
      for (const auto& reading : response.readings()) {
        spo2.at(reading.bed()) = reading.reading().spo2();
        ++readings;
      }
      for (const v1::Alarm& alarm : response.alarms()) events.push_back(alarm.id());
      for (const std::string& bed : response.moved_beds()) spo2.erase(bed);
      pleth += response.pleth_size();
      snapshots += response.snapshot_complete() ? 1 : 0;
    }
  }

  std::map<std::string, float> spo2;
  std::vector<std::string> events;
  int wakes = 0, responses = 0, readings = 0, pleth = 0, snapshots = 0;
  std::unique_ptr<Subscription> subscription;
};

class FeedTest : public testing::Test {
 protected:
  void Bed(const std::string& id, float spo2) {
    v1::Bed bed;
    bed.set_id(id);
    feed_.PublishBed(bed);
    Reading(id, spo2);
  }

  void Reading(const std::string& bed, float spo2) {
    v1::Reading reading;
    reading.set_spo2(spo2);
    feed_.PublishReading(bed, reading);
  }

  void Alarm(const std::string& id, const std::string& bed,
             v1::AlarmState state = v1::ALARM_STATE_RAISED) {
    v1::Alarm alarm;
    alarm.set_id(id);
    alarm.set_bed(bed);
    alarm.set_state(state);
    feed_.PublishAlarm(alarm);
  }

  Feed feed_;
};

TEST_F(FeedTest, SnapshotHasEveryBedAndOnlyActiveAlarms) {
  for (int i = 0; i < 250; ++i) Bed("icu/" + std::to_string(i), 90);
  Alarm("kept", "icu/1");
  Alarm("gone", "icu/2");
  Alarm("gone", "icu/2", v1::ALARM_STATE_CLEARED);
  Client client(feed_);
  ASSERT_TRUE(client.Drain().ok());
  EXPECT_EQ(client.spo2.size(), 250);
  EXPECT_THAT(client.events, ElementsAre("kept"));
  EXPECT_EQ(client.snapshots, 1);
}

TEST_F(FeedTest, AlarmWakesAtOnceAndBringsItsReading) {
  Bed("icu/1", 97);
  Client client(feed_);
  ASSERT_TRUE(client.Drain().ok());
  Reading("icu/1", 70);
  EXPECT_EQ(client.wakes, 0);
  Alarm("a", "icu/1");
  EXPECT_EQ(client.wakes, 1);
  ASSERT_TRUE(client.Drain().ok());
  EXPECT_EQ(client.spo2["icu/1"], 70);
}

TEST_F(FeedTest, UnitFilterPassesSystemAlarms) {
  Bed("icu/1", 97);
  Bed("ward/1", 96);
  v1::SubscribeRequest request;
  request.add_units("ward");
  Client client(feed_, request);
  Alarm("icu", "icu/1");
  Alarm("ward", "ward/1");
  Alarm("system", "");
  ASSERT_TRUE(client.Drain().ok());
  EXPECT_THAT(client.spo2, ElementsAre(std::pair("ward/1", 96)));
  EXPECT_THAT(client.events, ElementsAre("ward", "system"));
  EXPECT_EQ(feed_.ListBeds({"ward"}).beds(0).alarms(0).id(), "ward");
  EXPECT_EQ(feed_.ListBeds({"ward"}).system_alarms(0).id(), "system");
}

TEST_F(FeedTest, QuietWardStillHasAHeartbeat) {
  Client client(feed_);
  ASSERT_TRUE(client.Drain().ok());
  for (int tick = 0; tick < 10; ++tick) {
    feed_.Tick();
    ASSERT_TRUE(client.Drain().ok());
  }
  EXPECT_EQ(client.responses, 1 + 10 / kHeartbeatTicks);
}

TEST_F(FeedTest, SlowSubscriberLosesPlethAndOldReadingsButNoAlarm) {
  Bed("icu/1", 97);
  v1::SubscribeRequest request;
  request.set_pleth(true);
  Client slow(feed_, request);
  const float wave[] = {1, 2};
  for (size_t i = 0; i < kMaxQueuedPleth + 10; ++i) {
    feed_.PublishPleth("icu/1", wave);
    Reading("icu/1", 80);
    Alarm("a", "icu/1");
  }
  ASSERT_TRUE(slow.Drain().ok());
  EXPECT_EQ(slow.pleth, kMaxQueuedPleth);
  EXPECT_EQ(feed_.counts().pleth_dropped, 10);
  EXPECT_EQ(slow.readings, 1);
  EXPECT_EQ(slow.events.size(), kMaxQueuedPleth + 10);
}

TEST_F(FeedTest, SubscriberIsEndedRatherThanMissAnAlarm) {
  Client stuck(feed_);
  for (size_t i = 0; i <= kMaxQueuedEvents; ++i) Alarm("a", "");
  EXPECT_TRUE(absl::IsResourceExhausted(stuck.Drain()));
  EXPECT_EQ(feed_.counts().subscribers_dropped, 1);
}

TEST_F(FeedTest, StalledSubscriberIsEndedAndOthersGoOn) {
  Client stuck(feed_);
  Client lively(feed_);
  for (int tick = 0; tick <= kMaxStalledTicks; ++tick) {
    feed_.Tick();
    ASSERT_TRUE(lively.Drain().ok());
  }
  EXPECT_TRUE(absl::IsResourceExhausted(stuck.Drain()));
}

TEST_F(FeedTest, CloseDeliversQueuedAlarmsFirst) {
  Client client(feed_);
  Alarm("last", "");
  feed_.Close();
  EXPECT_TRUE(absl::IsUnavailable(client.Drain()));
  EXPECT_THAT(client.events, ElementsAre("last"));
}

TEST_F(FeedTest, ClientEndsUpWithTheWardWheneverItReads) {
  std::mt19937 random(1);
  Client client(feed_);
  std::vector<std::string> published;
  for (int step = 0; step < 5000; ++step) {
    const std::string bed = "icu/" + std::to_string(random() % 5);
    const auto choice = random() % 10;
    if (choice < 2) Bed(bed, step);
    if (choice == 2) feed_.PublishMoved(bed);
    if (choice == 3 || choice == 4) Reading(bed, step);
    if (choice == 5) Alarm(published.emplace_back(std::to_string(step)), bed);
    if (choice == 6) feed_.Tick();
    if (choice != 7) continue;

    ASSERT_TRUE(client.Drain().ok());
    feed_.Tick();
    ASSERT_TRUE(client.Drain().ok());
    std::map<std::string, float> truth;
    const v1::ListBedsResponse ward = feed_.ListBeds({});
    for (const v1::Bed& each : ward.beds()) truth[each.id()] = each.reading().spo2();
    ASSERT_EQ(client.spo2, truth) << "step " << step;
    ASSERT_EQ(client.events, published);
  }
}

}  // namespace
}  // namespace oxiward::feed
