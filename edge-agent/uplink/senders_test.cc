#include <gmock/gmock.h>

#include "edge-agent/spool/test_blocks.h"
#include "edge-agent/uplink/backlog_sender.h"
#include "edge-agent/uplink/live_sender.h"
#include "tests/support/temp_dir.h"
#include "tests/support/wait.h"

namespace oxiward::edge {
namespace {

using test::Eventually;

// Stands for a processor that does what no real one can be made to do on cue.
struct Script {
  absl::Status answer_to_hello;
  int64_t refused_stream = 0;
  RangeSet refused_blocks;
  // What a live call would commit, but for a database that was away.
  Range dropped_live;

  RangeSet live;
  RangeSet backlog;
  RangeSet warm_up;
};

class ScriptedCall : public Call {
 public:
  ScriptedCall(absl::Mutex& mutex, Script& script, v1::Hello hello, runtime::Event& wake)
      : mutex_(mutex), script_(script), hello_(std::move(hello)), wake_(wake) {
    absl::MutexLock lock(&mutex_);
    if (hello_.stream_id() == TestStream(script_.refused_stream).name()) {
      news_.end = absl::PermissionDeniedError("not this bed's certificate");
    } else if (script_.answer_to_hello.ok()) {
      news_.responses.emplace_back().mutable_welcome()->mutable_origin()->set_seconds(1000);
    }
  }

  bool HasRoom() const override { return !news_.end; }

  void Send(const Entry& entry, bool warm_up) override {
    absl::MutexLock lock(&mutex_);
    const uint64_t sequence = entry.block.sequence();
    const bool live = hello_.purpose() == v1::Hello::LIVE;
    if (script_.refused_blocks.Contains(sequence))
      news_.end = absl::InvalidArgumentError("a bad block");
    wake_.Set();
    if (news_.end) return;
    (warm_up ? script_.warm_up : live ? script_.live : script_.backlog).Add({sequence, sequence});
    const Range dropped = script_.dropped_live;
    if (warm_up || (live && sequence >= dropped.first && sequence <= dropped.last)) return;
    uncommitted_.Add({sequence, sequence});
    if (live) Commit();
  }

  void Finish() override {
    wake_.Set();
    Commit();
    if (!news_.end) news_.end = absl::OkStatus();
  }

  News Poll() override {
    absl::MutexLock lock(&mutex_);
    if (!script_.answer_to_hello.ok()) news_.end = script_.answer_to_hello;
    return {std::exchange(news_.responses, {}), news_.end};
  }

 private:
  void Commit() {
    for (const Range range : uncommitted_.ranges()) {
      v1::Committed& committed = *news_.responses.emplace_back().add_committed();
      committed.set_first_sequence(range.first);
      committed.set_last_sequence(range.last);
    }
    uncommitted_ = {};
  }

  absl::Mutex& mutex_;
  Script& script_;
  const v1::Hello hello_;
  runtime::Event& wake_;
  RangeSet uncommitted_;
  News news_;
};

class SendersTest : public ::testing::Test {
 protected:
  void LeaveEarlierRun(int64_t id, uint64_t blocks) {
    const auto spool = *Spool::Open({.folder = folder_.path()}, TestStream(id));
    for (uint64_t i = 1; i <= blocks; ++i) spool->Append(TestEntry(i));
  }

  void Start() {
    const Dialer dial = [this](const std::string&, v1::Hello hello, runtime::Event& wake) {
      return std::make_unique<ScriptedCall>(mutex_, script_, std::move(hello), wake);
    };
    spool_ = *Spool::Open({.folder = folder_.path()}, TestStream(9));
    live_.emplace(
        LiveSender::Options{
            .addresses = {"a"}, .dial = dial, .retry_pause = absl::Milliseconds(10)},
        *spool_);
    backlog_.emplace(BacklogSender::Options{.addresses = {"a"},
                                            .dial = dial,
                                            .live = [this] { return live_->state(); },
                                            .speed = 1e9},
                     *spool_);
    if (script().answer_to_hello.ok()) Answer(absl::OkStatus());
  }

  // Returns once the live sender has heard it.
  void Answer(const absl::Status& status) {
    {
      absl::MutexLock lock(&mutex_);
      script_.answer_to_hello = status;
    }
    ASSERT_TRUE(Eventually([&] { return live_->state().link.code() == status.code(); }));
  }

  void Take(uint64_t blocks) {
    while (blocks-- > 0) {
      const EntryPtr entry = TestEntry(++taken_);
      spool_->Append(entry);
      live_->Push(entry);
    }
  }

  void Drain() {
    ASSERT_TRUE(Eventually([this] { return backlog_->Drained(); }));
  }

  Script script() {
    absl::MutexLock lock(&mutex_);
    return script_;
  }

  double Lost(Loss why) const { return spool_->health().losses.at(static_cast<size_t>(why)); }

  test::TempDir folder_;
  absl::Mutex mutex_;
  Script script_;
  uint64_t taken_ = 0;
  std::unique_ptr<Spool> spool_;
  std::optional<LiveSender> live_;
  std::optional<BacklogSender> backlog_;
};

TEST_F(SendersTest, AfterAnOutageOnlyTheLast15SecondsAreLive) {
  Start();
  Take(200);
  Drain();
  Answer(absl::UnavailableError("down"));
  Take(800);
  Answer(absl::OkStatus());
  Drain();
  EXPECT_EQ(script().live.ToString(), "1-200,964-1000");
  EXPECT_EQ(script().backlog.ToString(), "201-963");
  EXPECT_EQ(script().warm_up.ToString(), "126-200,889-963");
}

TEST_F(SendersTest, ABlipIsCaughtUpLive) {
  Start();
  Answer(absl::UnavailableError("down"));
  Take(30);
  Answer(absl::OkStatus());
  Drain();
  EXPECT_EQ(script().live.ToString(), "1-30");
  EXPECT_TRUE(script().backlog.empty());
}

TEST_F(SendersTest, WhatACommitPassesOverIsSentAgainAsBacklog) {
  script_.dropped_live = {11, 20};
  Start();
  Take(30);
  Drain();
  EXPECT_EQ(script().backlog.ToString(), "11-20");
}

TEST_F(SendersTest, OneBadBlockCostsOnlyItself) {
  LeaveEarlierRun(1, 8);
  script_.refused_blocks.Add({6, 6});
  Start();
  Drain();
  EXPECT_EQ(script().backlog.ToString(), "1-5,7-8");
  EXPECT_NEAR(Lost(Loss::kRefused), 0.4, 1e-6);
}

TEST_F(SendersTest, AStretchThatIsAllRefusedIsKeptAndHoldsUpNoLaterOne) {
  {
    const auto earlier = *Spool::Open({.folder = folder_.path()}, TestStream(1));
    for (uint64_t i = 1; i <= 300; ++i) earlier->Append(TestEntry(i));
    earlier->Commit(1, {51, 290});
  }
  script_.refused_blocks.Add({1, 50});
  Start();
  Drain();
  EXPECT_EQ(script().backlog.ToString(), "291-300");
  EXPECT_EQ(spool_->streams().front().pending.ToString(), "11-50");
}

TEST_F(SendersTest, ARefusedStreamIsKeptAndHoldsUpNoOther) {
  LeaveEarlierRun(1, 50);
  LeaveEarlierRun(2, 10);
  script_.refused_stream = 1;
  Start();
  Drain();
  EXPECT_EQ(script().backlog.ToString(), "1-10");
  EXPECT_TRUE(absl::IsPermissionDenied(backlog_->Refusal(1)));
  EXPECT_NEAR(spool_->health().pending_s, 20, 1e-6);
}

TEST_F(SendersTest, SamplesTakenWhileAnotherEdgeHeldTheBedAreNeverSent) {
  Start();
  Take(10);
  Drain();
  Answer(absl::UnavailableError("down"));
  Take(10);
  Answer(absl::AlreadyExistsError("another edge"));
  Take(10);
  Answer(absl::OkStatus());
  Take(10);
  Drain();
  EXPECT_EQ(script().live.ToString(), "1-10,32-40");
  EXPECT_TRUE(script().backlog.empty());
  EXPECT_TRUE(script().warm_up.empty());
  EXPECT_NEAR(Lost(Loss::kConflict), 21 * 0.4, 1e-6);
}

TEST(RecentBlocksTest, BlocksFromBeforeASilenceAreNotLive) {
  RecentBlocks recent(50);
  for (uint64_t i = 1; i <= 10; ++i) recent.Push(TestEntry(i), absl::Seconds(100));
  EXPECT_EQ(recent.FirstLive(1, absl::Seconds(114)), 1);
  EXPECT_EQ(recent.FirstLive(1, absl::Seconds(116)), 11);
}

TEST(RecentBlocksTest, AReaderThatLagsIsNoLongerLive) {
  RecentBlocks recent(50);
  recent.Attach(1, 1, absl::Seconds(100));
  recent.Push(TestEntry(1), absl::Seconds(100));
  EXPECT_FALSE(recent.Stale(absl::Seconds(119)));
  EXPECT_TRUE(recent.Stale(absl::Seconds(121)));
}

}  // namespace
}  // namespace oxiward::edge
