// The store, against a real PostgreSQL.

#include "services/processor/store/database.h"

#include <thread>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/simulator/record.h"
#include "libs/simulator/simulator.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"
#include "services/processor/store/change_sql.h"
#include "services/processor/store/history.h"
#include "services/processor/store/migrations.h"
#include "services/processor/store/signal_tables.h"
#include "services/processor/store/waveform_codec.h"
#include "tests/support/postgres.h"

namespace oxiward::processor {
namespace {

using testing::ElementsAre;
using Texts = std::vector<std::string>;

constexpr absl::Duration kAmple = absl::Seconds(60);

TEST(Migrations, AreAppliedOnceWhenProcessorsStartTogether) {
  test::Postgres server;
  std::vector<std::jthread> processors;
  processors.reserve(4);
  for (int i = 0; i < 4; ++i) {
    processors.emplace_back([&] {
      Database database(server.url());
      EXPECT_EQ(Migrate(database, BuiltInMigrations()), absl::OkStatus());
    });
  }
  processors.clear();
  EXPECT_EQ(server.Count("SELECT count(*) FROM schema_migrations"), BuiltInMigrations().size());
}

TEST(Migrations, AreAllOrNothingAndAnOlderReleaseStillStarts) {
  test::Postgres server;
  Database database(server.url());
  const char* const steps[] = {"CREATE TABLE a ()", "CREATE TABLE b ()", "nonsense"};
  EXPECT_FALSE(Migrate(database, steps).ok());
  EXPECT_EQ(server.Count("SELECT count(*) FROM pg_tables WHERE tablename = 'a'"), 0);
  EXPECT_TRUE(Migrate(database, std::span(steps, 2)).ok());
  EXPECT_TRUE(Migrate(database, std::span(steps, 1)).ok());
}

TEST(Database, GivesUpOnAHungServerAndComesBack) {
  test::Postgres server;
  Database database(server.url());
  const auto ask = [](Transaction& transaction) { transaction.Execute("SELECT 1"); };
  ASSERT_TRUE(database.Run(kAmple, ask).ok());
  server.Freeze();
  EXPECT_TRUE(absl::IsUnavailable(database.Run(absl::Milliseconds(300), ask)));
  server.Thaw();
  EXPECT_EQ(database.Run(kAmple, ask), absl::OkStatus());
  server.Crash();
  server.Start();
  EXPECT_EQ(database.Run(kAmple, ask), absl::OkStatus());
}

TEST(Database, RefusesABadUrlWithoutShowingItsPassword) {
  const absl::Status status = Database::CheckUrl("postgresql://me:s3cret@[oops/db");
  EXPECT_FALSE(status.ok());
  EXPECT_THAT(status.ToString(), testing::Not(testing::HasSubstr("s3cret")));
}

class StoreTest : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(Migrate(database_, BuiltInMigrations()), absl::OkStatus()); }

  SignalBatch Trend(std::vector<oximetry::Reading> readings, bool live = true) const {
    SignalBatch batch{.bed = "icu/1", .live = live};
    for (oximetry::Reading& reading : readings) {
      reading.second += start_;
      batch.trends.emplace_back(TrendChunk::StartOf(batch.bed, reading.second)).Set(reading);
    }
    return batch;
  }

  static oximetry::Reading Good(int64_t second, float spo2) {
    return {second, spo2, 72.5F, 1.25F, 90, oximetry::Status::kOk};
  }

  void Store(const std::vector<SignalBatch>& batches, absl::Time now = absl::Now()) {
    ASSERT_EQ(tables_.Store(batches, now), absl::OkStatus());
  }

  void Apply(const std::function<void(Transaction&)>& body) {
    ASSERT_EQ(database_.Run(kAmple, body), absl::OkStatus());
  }

  Texts Column(const std::string& sql) {
    Texts values;
    const test::Postgres::Rows rows = server_.Query(sql).value();
    for (const Texts& row : rows) values.push_back(row[0]);
    return values;
  }

  static v1::Alarm Event(const std::string& id, v1::AlarmState state, int onset, int time) {
    v1::Alarm event;
    event.set_id(id);
    event.set_bed("icu/1");
    event.set_kind(v1::ALARM_KIND_SPO2_LOW);
    event.set_state(state);
    event.set_revision(state == v1::ALARM_STATE_RAISED ? 1 : 2);
    event.mutable_onset()->set_seconds(onset);
    event.mutable_time()->set_seconds(time);
    event.set_from_backlog(id != "live");
    return event;
  }

  test::Postgres server_;
  Database database_{server_.url()};
  Metrics metrics_;
  SignalTables tables_{database_, {}, metrics_};
  History history_{server_.url(), absl::OkStatus};
  const int64_t start_ = TrendChunk::StartOf("icu/1", absl::ToUnixSeconds(absl::Now()));
};

TEST_F(StoreTest, ViewSpellsEveryValueAsTheProtocolDoes) {
  std::vector<oximetry::Reading> readings = {Good(0, 97.3F)};
  Texts expected = {"ok 97.3 72.5 1.25 90"};
  for (int i = 1; i <= v1::Reason_MAX; ++i) {
    const int status = 2 + i % (v1::READING_STATUS_NO_DATA - 1);
    readings.push_back({.second = i,
                        .status = static_cast<oximetry::Status>(status),
                        .reason = static_cast<oximetry::Reason>(i)});
    expected.push_back(wire::Spell(static_cast<v1::ReadingStatus>(status)) + " " +
                       wire::Spell(static_cast<v1::Reason>(i)) + " 0");
  }
  Store({Trend(readings)});
  EXPECT_EQ(Column("SELECT concat_ws(' ', status, reason, spo2, pulse_rate, perfusion_index, "
                   "quality) FROM trend_seconds ORDER BY time"),
            expected);
  EXPECT_EQ(server_.Count("SELECT extract(epoch FROM min(time))::bigint FROM trend_seconds"),
            start_);
}

TEST_F(StoreTest, EachSecondIsStoredOnceAndBacklogOnlyFillsHoles) {
  Store({Trend({Good(1, 91), Good(2, 92)}), Trend({Good(2, 92)})});
  Store({Trend({Good(0, 80), Good(1, 81), Good(3, 83)}, /*live=*/false)});
  Store({Trend({Good(3, 93)})});
  EXPECT_THAT(Column("SELECT spo2 FROM trend_seconds ORDER BY time"),
              ElementsAre("80.0", "91.0", "92.0", "93.0"));
}

TEST_F(StoreTest, ALongTrendComesBackWholeAndInOrder) {
  std::vector<oximetry::Reading> readings;
  readings.reserve(4000);
  for (int i = -4000; i < 0; ++i) readings.push_back(Good(int64_t{10} * i, 90.0F + i % 10));
  Store({Trend(readings)});
  int next = -4000;
  const auto check = [&](std::span<const TrendChunk> chunks) {
    for (const TrendChunk& chunk : chunks) {
      EXPECT_EQ(chunk.start(), start_ + int64_t{10} * next);
      EXPECT_EQ(chunk.Get(chunk.start()).value().spo2_pct, 90 + next++ % 10);
    }
    return absl::OkStatus();
  };
  ASSERT_EQ(history_.ReadTrend({"icu/1"}, check), absl::OkStatus());
  EXPECT_EQ(next, 0);
}

TEST_F(StoreTest, WaveformThatWasSentTwiceIsReadOnce) {
  const oximetry::Samples all = simulator::Simulator({{{}}}, {.rate_hz = 30}).Next(300);
  const auto at = [&](int index) {
    return absl::FromUnixSeconds(start_) + absl::Seconds(index / 30.0);
  };
  SignalBatch batch{.bed = "icu/1"};
  for (const auto& [from, to] : {std::pair(0, 100), {0, 130}, {70, 200}, {110, 150}, {200, 300}}) {
    oximetry::Samples part = all;
    for (auto& channel : part.channels) {
      channel.values = {channel.values.begin() + from, channel.values.begin() + to};
    }
    batch.waves.push_back(
        {at(from), at(to), EncodeWaveform(part, simulator::SimulatedRecord(), 30)});
  }
  Store({batch});

  std::vector<float> read;
  ASSERT_TRUE(history_
                  .ReadWaveform({"icu/1", at(10), at(290)},
                                [&](const v1::Waveform& wave) {
                                  const auto& values = wave.channels(0).values();
                                  read.insert(read.end(), values.begin(), values.end());
                                  return absl::OkStatus();
                                })
                  .ok());
  const std::vector<float>& red = all.channels[0].values;
  EXPECT_EQ(read, std::vector<float>(red.begin() + 10, red.begin() + 290));
}

TEST_F(StoreTest, TrendsAndWaveformsExpireEachInItsOwnTime) {
  for (const int days_ago : {92, 5, 1}) {
    const absl::Time then = absl::Now() - absl::Hours(24) * days_ago;
    SignalBatch batch =
        Trend({Good(int64_t{-days_ago} * 86400 + 60, static_cast<float>(days_ago))});
    batch.waves.push_back({then, then, "samples"});
    Store({batch}, then);
  }
  ASSERT_EQ(tables_.DropExpired(absl::Now()), absl::OkStatus());
  EXPECT_THAT(Column("SELECT spo2 FROM trend_seconds ORDER BY time"), ElementsAre("5.0", "1.0"));
  EXPECT_EQ(server_.Count("SELECT count(*) FROM waveform_chunks"), 1);

  ASSERT_EQ(tables_.DropExpired(absl::Now() + absl::Hours(24) * 9999), absl::OkStatus());
  EXPECT_EQ(server_.Count("SELECT count(*) FROM trend_seconds"), 2)
      << "one wrong clock is no cause";
}

TEST_F(StoreTest, ADatabaseThatNumbersItsBedsAnewGetsNoBedsTrendUnderAnother) {
  Store({Trend({Good(0, 91)})});
  ASSERT_TRUE(server_.Query("TRUNCATE trend_chunks; UPDATE beds SET id = 'icu/other'").ok());
  Store({Trend({Good(1, 92)})});
  EXPECT_THAT(Column("SELECT bed FROM trend_seconds"), ElementsAre("icu/1"));
}

TEST_F(StoreTest, ABedsStateBringsBackItsStay) {
  stored::Change change;
  change.mutable_bed()->set_bed("icu/1");
  stored::Care& care = *change.mutable_bed()->mutable_care();
  care.set_version(1);
  care.mutable_stay()->set_id("since-the-backup");
  Apply([&](Transaction& transaction) { StoreChange(change, transaction); });
  EXPECT_THAT(Column("SELECT id FROM stays"), ElementsAre("since-the-backup"));
}

TEST_F(StoreTest, AlarmAndAuditLogsAreAppendOnly) {
  for (const std::string table : {"alarm_events", "audit_log"}) {
    for (const std::string& sql :
         {"DELETE FROM " + table, "UPDATE " + table + " SET bed = ''", "TRUNCATE " + table}) {
      EXPECT_THAT(server_.Query(sql).status().ToString(), testing::HasSubstr("append-only")) << sql;
    }
  }
}

TEST_F(StoreTest, BacklogDoesNotRepeatAnAlarmThatWasRaisedLive) {
  Apply([](Transaction& transaction) {
    stored::Change change;
    *change.mutable_alarm() = Event("live", v1::ALARM_STATE_RAISED, 100, 100);
    StoreChange(change, transaction);
    *change.mutable_alarm() = Event("live", v1::ALARM_STATE_CLEARED, 100, 130);
    StoreChange(change, transaction);
    for (const auto& [id, onset] : {std::pair("before", 50), {"same", 99}, {"after", 140}}) {
      for (int times = 0; times < 2; ++times) {
        StoreBacklogAlarm(Event(id, v1::ALARM_STATE_RAISED, onset, onset), transaction);
        StoreBacklogAlarm(Event(id, v1::ALARM_STATE_CLEARED, onset, onset + 9), transaction);
      }
    }
  });
  EXPECT_THAT(Column("SELECT id FROM alarm_events ORDER BY onset"),
              ElementsAre("before", "before", "live", "live", "after", "after"));
  const v1::ListAlarmsResponse listed = history_.ListAlarms({"icu/1"}, 2).value();
  ASSERT_EQ(listed.alarms_size(), 2);
  EXPECT_EQ(listed.alarms(1).id(), "live");
  EXPECT_EQ(listed.alarms(1).state(), v1::ALARM_STATE_CLEARED);
}

TEST_F(StoreTest, BacklogAddsTheAlarmsThatALiveOneHidWhileItsBedWasOffline) {
  Apply([](Transaction& transaction) {
    stored::Change change;
    *change.mutable_alarm() = Event("live", v1::ALARM_STATE_RAISED, 100, 100);
    StoreChange(change, transaction);
    *change.mutable_alarm() = Event("live", v1::ALARM_STATE_RAISED, 110, 110);
    change.mutable_alarm()->set_id("offline");
    change.mutable_alarm()->set_kind(v1::ALARM_KIND_BED_OFFLINE);
    StoreChange(change, transaction);
    StoreBacklogAlarm(Event("same", v1::ALARM_STATE_RAISED, 101, 101), transaction);
    StoreBacklogAlarm(Event("unheard", v1::ALARM_STATE_RAISED, 300, 300), transaction);
  });
  EXPECT_THAT(Column("SELECT id FROM alarm_events WHERE from_backlog"), ElementsAre("unheard"));
}

TEST_F(StoreTest, APeriodHasTheAlarmsThatWereOnInIt) {
  Apply([](Transaction& transaction) {
    for (const auto& [id, onset, end] : {std::tuple("over", 10, 90),
                                         {"into", 20, 110},
                                         {"within", 120, 130},
                                         {"later", 200, 210}}) {
      stored::Change change;
      *change.mutable_alarm() = Event(id, v1::ALARM_STATE_CLEARED, onset, end);
      StoreChange(change, transaction);
    }
  });
  const Span span{"icu/1", absl::FromUnixSeconds(100), absl::FromUnixSeconds(200)};
  const v1::ListAlarmsResponse listed = history_.ListAlarms(span, 9).value();
  ASSERT_EQ(listed.alarms_size(), 2);
  EXPECT_EQ(listed.alarms(0).id(), "within");
  EXPECT_EQ(listed.alarms(1).id(), "into");
}

TEST_F(StoreTest, StaysFromTwoProcessorsNeverOverlapAndNamesStayText) {
  const std::string name = "O'Neil\"; DROP TABLE stays; --";
  Apply([&](Transaction& transaction) {
    for (const int start : {200, 100}) {
      stored::Change change;
      v1::Stay& stay = *change.mutable_stay();
      stay.set_id(std::to_string(start));
      stay.set_bed("icu/1");
      stay.mutable_start()->set_seconds(start);
      stay.mutable_patient()->set_name(name);
      StoreChange(change, transaction);
    }
  });
  v1::ListStaysRequest request;
  request.set_bed("icu/1");
  const v1::ListStaysResponse listed = history_.ListStays(request).value();
  ASSERT_EQ(listed.stays_size(), 2);
  EXPECT_FALSE(listed.stays(0).has_end());
  EXPECT_EQ(listed.stays(1).end().seconds(), 200);
  EXPECT_EQ(listed.stays(1).patient().name(), name);
}

}  // namespace
}  // namespace oxiward::processor
