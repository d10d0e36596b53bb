#include "services/processor/ingest/session.h"

#include <cmath>
#include <map>
#include <random>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/simulator/record.h"
#include "libs/simulator/simulator.h"
#include "libs/wire/block.h"
#include "services/processor/test_ward.h"

namespace oxiward::processor {
namespace {

using testing::HasSubstr;

class SessionTest : public testing::Test {
 protected:
  SessionTest() { hello_.set_source(v1::SOURCE_SIMULATOR); }

  void Open(const simulator::Timeline& timeline = {{{}}}) {
    patient_.emplace(timeline);
    sequence_ = 0;
    session_ = Session::Open(hello_, ward_.targets).value();
    ASSERT_EQ(SendRecord(), absl::OkStatus());
  }

  absl::Status SendRecord() {
    v1::IngestRequest request;
    *request.mutable_record() = record_;
    return session_->Handle(request);
  }

  v1::IngestRequest NextBlock(size_t samples = 25) {
    v1::IngestRequest request;
    wire::PackBlock(patient_->Next(samples), record_, *request.mutable_block());
    request.mutable_block()->set_sequence(++sequence_);
    return request;
  }

  void Stream(int seconds, const std::function<void(v1::Block&)>& edit = {}) {
    for (int i = 0; i < seconds * 5 / 2; ++i) {
      v1::IngestRequest request = NextBlock();
      if (edit) edit(*request.mutable_block());
      ASSERT_EQ(session_->Handle(request), absl::OkStatus());
    }
  }

  // By the stream's second.
  std::map<int64_t, oximetry::Reading> Stored() {
    session_->Close();
    std::map<int64_t, oximetry::Reading> stored;
    for (const SignalBatch& batch : ward_.batches) {
      for (const TrendChunk& chunk : batch.trends) {
        for (int64_t second = chunk.start(); chunk.Covers(second); ++second) {
          const std::optional<oximetry::Reading> reading = chunk.Get(second);
          if (reading) EXPECT_TRUE(stored.emplace(second - TestWard::kStartS, *reading).second);
        }
      }
    }
    return stored;
  }

  std::string Committed() {
    v1::IngestResponse response;
    session_->AddNews(response);
    std::string text;
    for (const v1::Committed& range : response.committed()) {
      absl::StrAppend(&text, "[", range.first_sequence(), ",", range.last_sequence(), "]");
    }
    return text;
  }

  TestWard ward_;
  v1::Hello hello_ = TestWard::Hello("a");
  v1::SensorRecord record_ = simulator::SimulatedRecord();
  std::optional<simulator::Simulator> patient_;
  uint64_t sequence_ = 0;
  std::unique_ptr<Session> session_;
};

TEST_F(SessionTest, BadHelloIsRefusedByCauseAndTakesNoBed) {
  const auto refusal = [&](const std::function<void(v1::Hello&)>& edit) {
    v1::Hello hello = hello_;
    edit(hello);
    return Session::Open(hello, ward_.targets).status().ToString();
  };
  EXPECT_THAT(refusal([](auto& h) { h.set_bed("icu"); }), HasSubstr("unit/bed"));
  EXPECT_THAT(refusal([](auto& h) { h.clear_edge_id(); }), HasSubstr("edge_id"));
  for (const double rate : {14.9, 1000.1, double{NAN}}) {
    EXPECT_THAT(refusal([&](auto& h) { h.set_rate_hz(rate); }), HasSubstr("rate_hz"));
  }
  EXPECT_THAT(refusal([](auto& h) { h.mutable_age()->set_seconds(-1); }), HasSubstr("age"));
  EXPECT_THAT(refusal([](auto& h) { h.mutable_origin(); }), HasSubstr("origin"));
  EXPECT_EQ(ward_.feed.ListBeds({}).beds_size(), 0);
}

TEST_F(SessionTest, EverySecondAndBlockIsAccountedForHoweverTheyAreCut) {
  Open();
  std::mt19937 random(3);
  while (patient_->next_index() < int64_t{60} * 62) {
    const v1::IngestRequest request = NextBlock(1 + random() % 250);
    ASSERT_TRUE(session_->Handle(request).ok());
    if (random() % 4 == 0) ASSERT_TRUE(session_->Handle(request).ok());
    if (random() % 10 == 0) patient_->Skip(random() % 200);
  }
  ASSERT_TRUE(session_->Handle(NextBlock()).ok());
  const auto stored = Stored();
  EXPECT_EQ(stored.begin()->first, 1);
  EXPECT_EQ(stored.size(), static_cast<size_t>(patient_->next_index() / 62.5));
  EXPECT_EQ(Committed(), absl::StrCat("[1,", sequence_, "]"));
}

TEST_F(SessionTest, WarmUpIsNeitherStoredNorAlarmedOnAndTheFirstLiveSecondHasNumbers) {
  Open({{{.spo2_pct = 70}}});
  Stream(30, [](v1::Block& block) { block.set_warm_up(true); });
  EXPECT_EQ(ward_.Shown().alarms_size(), 0);
  Stream(2);
  const auto stored = Stored();
  EXPECT_EQ(stored.begin()->first, 31);
  EXPECT_EQ(stored.begin()->second.status, oximetry::Status::kOk);
  EXPECT_EQ(Committed(), "[76,80]");
}

TEST_F(SessionTest, BlocksThatTheStoreDroppedAreNeverCommitted) {
  Open();
  ward_.has_room = false;
  Stream(20);
  ward_.has_room = true;
  Stream(20);
  session_->Close();
  EXPECT_THAT(Committed(), testing::MatchesRegex("\\[[2-5][0-9],100]"));
  EXPECT_TRUE(ward_.batches.front().sensor_use) << "readings must still be traced to their record";
}

TEST_F(SessionTest, OverlappingBlocksAndEndlessGapsAreRefused) {
  Open();
  Stream(2);
  v1::IngestRequest request = NextBlock();
  request.mutable_block()->set_first_index(124);
  EXPECT_THAT(session_->Handle(request).ToString(), HasSubstr("out of order"));
  request.mutable_block()->set_first_index(125 + 24 * 3600 * 125 / 2 + 1);
  EXPECT_THAT(session_->Handle(request).ToString(), HasSubstr("over 24 h"));
}

TEST_F(SessionTest, MissingRecordIsASensorFault) {
  patient_.emplace(simulator::Timeline{{{}}});
  session_ = Session::Open(hello_, ward_.targets).value();
  EXPECT_THAT(session_->Handle(NextBlock()).ToString(), HasSubstr("sensor record"));
  EXPECT_EQ(ward_.Shown(v1::ALARM_KIND_SENSOR_FAULT).reason(), v1::REASON_NO_CALIBRATION);
}

TEST_F(SessionTest, RecordWithNoCurveAlarmsUntilTheCatalogueSuppliesOne) {
  v1::SensorCatalogue catalogue;
  *catalogue.add_models()->mutable_defaults() = record_;
  record_.clear_calibration();
  Open();
  Stream(20);
  EXPECT_FALSE(ward_.Shown().reading().has_spo2());
  EXPECT_EQ(ward_.Shown(v1::ALARM_KIND_SENSOR_FAULT).reason(), v1::REASON_NO_CALIBRATION);
  ASSERT_EQ(ward_.catalogue.Put(catalogue, "sam"), absl::OkStatus());
  Stream(10);
  EXPECT_NEAR(ward_.Shown().reading().spo2(), 97, 1.5);
  EXPECT_EQ(ward_.Shown().alarms_size(), 0);
}

TEST_F(SessionTest, SwappedSensorStartsAfreshWithItsOwnCurve) {
  Open();
  Stream(20);
  record_.clear_calibration();
  v1::Linear& line = *record_.mutable_calibration()->add_pieces()->mutable_linear();
  line.set_intercept(91);
  line.set_slope(-1);
  ASSERT_EQ(SendRecord(), absl::OkStatus());
  Stream(20);
  const auto stored = Stored();
  EXPECT_EQ(stored.size(), 40);
  EXPECT_EQ(stored.at(21).status, oximetry::Status::kSearching);
  EXPECT_NEAR(stored.at(40).spo2_pct.value_or(0), 90.5, 0.3);
  EXPECT_EQ(std::ranges::count_if(ward_.batches, [](auto& b) { return b.sensor_use.has_value(); }),
            2);
}

TEST_F(SessionTest, ExpiryAndAnEdgesFaultWithholdTheNumbers) {
  record_.mutable_expiry()->set_seconds(TestWard::kStartS + 30);
  Open();
  Stream(20, [](v1::Block& block) { block.set_fault(v1::REASON_WRONG_RATE); });
  Stream(20);
  const auto stored = Stored();
  EXPECT_EQ(stored.at(20).reason, oximetry::Reason::kWrongRate);
  EXPECT_EQ(stored.at(25).status, oximetry::Status::kOk);
  EXPECT_EQ(stored.at(35).reason, oximetry::Reason::kExpired);
  EXPECT_EQ(stored.at(35).spo2_pct, std::nullopt);
}

TEST_F(SessionTest, BacklogFillsTheHistoryAndNeverSounds) {
  hello_.set_purpose(v1::Hello::BACKLOG);
  Open({{{.seconds = 20}, {.seconds = 14, .spo2_pct = 70}, {}}});
  Stream(70);
  EXPECT_EQ(Stored().size(), 70);
  std::vector<v1::AlarmState> states;
  for (const SignalBatch& batch : ward_.batches) {
    for (const v1::Alarm& event : batch.backlog_alarms) {
      EXPECT_TRUE(event.from_backlog());
      if (event.kind() == v1::ALARM_KIND_DESATURATION) states.push_back(event.state());
    }
  }
  EXPECT_THAT(states, testing::ElementsAre(v1::ALARM_STATE_RAISED, v1::ALARM_STATE_CLEARED));
  EXPECT_EQ(ward_.Shown().alarms_size(), 0);
  EXPECT_FALSE(ward_.Shown().reading().has_spo2());
}

TEST_F(SessionTest, BacklogIsNotMixedIntoTimeWhenAnotherEdgeHadTheBed) {
  Open();
  Stream(20);
  session_->Close();
  ward_.batches.clear();
  hello_.set_edge_id("b");
  hello_.set_purpose(v1::Hello::BACKLOG);
  Open();
  Stream(30);
  EXPECT_EQ(Stored().begin()->first, 21);
  EXPECT_EQ(Committed(), "[1,75]");
}

TEST_F(SessionTest, AFloodOfRecordsIsRefused) {
  Open();
  for (int i = 1; i < 20; ++i) ASSERT_TRUE(SendRecord().ok());
  EXPECT_TRUE(absl::IsResourceExhausted(SendRecord()));
}

TEST(Pace, AllowsItsBurstAndItsSpeedAndNoMore) {
  Pace pace;
  const alarms::Moment start = absl::Hours(1);
  EXPECT_TRUE(pace.OnBlock(absl::Seconds(0), false, start).ok());
  EXPECT_TRUE(pace.OnBlock(absl::Seconds(120), false, start).ok());
  EXPECT_TRUE(pace.OnBlock(absl::Seconds(124), false, start + absl::Seconds(1)).ok());
  EXPECT_TRUE(absl::IsResourceExhausted(
      pace.OnBlock(absl::Seconds(128.1), false, start + absl::Seconds(2))));
}

TEST(Pace, RefusesAFloodOfTinyBlocks) {
  Pace pace;
  for (int i = 0; i < Pace::kBlockBurst; ++i) ASSERT_TRUE(pace.OnBlock({}, false, {}).ok());
  EXPECT_TRUE(absl::IsResourceExhausted(pace.OnBlock({}, false, {})));
}

TEST(Pace, TakesDriftAndGapsButNotStaleSignal) {
  Pace pace;
  for (int second = 0; second <= 1000; ++second) {
    ASSERT_TRUE(pace.OnBlock(absl::Seconds(second * 0.98), false, absl::Seconds(second)).ok());
  }
  EXPECT_TRUE(pace.OnBlock(absl::Seconds(1980), false, absl::Seconds(2000)).ok());
  EXPECT_TRUE(
      absl::IsDeadlineExceeded(pace.OnBlock(absl::Seconds(1981), false, absl::Seconds(2007))));
}

}  // namespace
}  // namespace oxiward::processor
