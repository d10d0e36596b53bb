#include "libs/client/follower.h"

#include <absl/time/clock.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/access/server.h"
#include "libs/runtime/status.h"
#include "oxiward/v1/station.grpc.pb.h"
#include "tests/support/proxy.h"
#include "tests/support/wait.h"

namespace oxiward::client {
namespace {

// A snapshot of two beds in two responses, and then heartbeats for as long as it is `beating`.
class TwoBedStation : public v1::Station::Service {
 public:
  grpc::Status Subscribe(grpc::ServerContext* context, const v1::SubscribeRequest* /*request*/,
                         grpc::ServerWriter<v1::SubscribeResponse>* writer) override {
    v1::SubscribeResponse response;
    response.add_beds()->set_id("icu/1");
    writer->Write(response);
    if (moving) writer->Write(Move("icu/1"));
    response.set_snapshot_complete(true);
    writer->Write(response);
    while (!context->IsCancelled()) {
      v1::SubscribeResponse beat;
      beat.mutable_time()->set_seconds(absl::ToUnixSeconds(absl::Now()) - late_s);
      if (beating) writer->Write(beat);
      absl::SleepFor(absl::Milliseconds(20));
    }
    return grpc::Status::CANCELLED;
  }

  std::atomic<bool> beating = true;
  std::atomic<int> late_s = 3600;
  // The bed of the first response moves away before the second.
  std::atomic<bool> moving = false;

 private:
  static v1::SubscribeResponse Move(const std::string& bed) {
    v1::SubscribeResponse response;
    response.add_moved_beds(bed);
    return response;
  }
};

class FollowerTest : public testing::Test {
 protected:
  void Follow(absl::Duration most_silence) {
    follower_.emplace(
        Station::Dial(*security_, link_.address()).value(),
        Follower::Options{
            .most_silence = most_silence,
            .on_snapshot =
                [this](const auto& all) { Note(absl::StrCat("snapshot of ", all.beds_size())); },
            .on_change = [this](const auto& /*change*/) { ++changes_; },
            .on_loss =
                [this](const absl::Status& why) { Note("loss: " + runtime::Message(why)); }});
  }

  void Note(const std::string& event) {
    absl::MutexLock lock(&mutex_);
    events_.push_back(event);
  }

  // Waits for the event at this place in the order.
  std::string Event(size_t index) {
    absl::MutexLock lock(&mutex_);
    const auto came = [&]() ABSL_NO_THREAD_SAFETY_ANALYSIS { return events_.size() > index; };
    return mutex_.AwaitWithTimeout(absl::Condition(&came), test::kPatience) ? events_[index]
                                                                            : "none";
  }

  std::unique_ptr<access::Security> security_ =
      access::Security::Create({.insecure = true}).value();
  TwoBedStation station_;
  access::Server server_ = access::StartServer(*security_, {"127.0.0.1:0", {&station_}}).value();
  test::Proxy link_{server_.address};
  absl::Mutex mutex_;
  std::vector<std::string> events_ ABSL_GUARDED_BY(mutex_);
  std::atomic<int> changes_ = 0;
  std::optional<Follower> follower_;
};

TEST_F(FollowerTest, ReportsALossOnceAndThenAWholeSnapshot) {
  Follow(test::kPatience);
  EXPECT_EQ(Event(0), "snapshot of 2");
  EXPECT_TRUE(test::Eventually([this] { return changes_ > 2; }));
  link_.Cut();
  EXPECT_THAT(Event(1), testing::StartsWith("loss"));
  link_.Restore();
  EXPECT_EQ(Event(2), "snapshot of 2");
}

TEST_F(FollowerTest, AMoveDuringTheSnapshotUndoesOnlyWhatCameBeforeIt) {
  station_.moving = true;
  Follow(test::kPatience);
  EXPECT_EQ(Event(0), "snapshot of 1");
}

TEST_F(FollowerTest, StartsBeforeItsServer) {
  link_.Cut();
  Follow(test::kPatience);
  EXPECT_THAT(Event(0), testing::HasSubstr("cannot connect to " + link_.address()));
  link_.Restore();
  EXPECT_EQ(Event(1), "snapshot of 2");
}

TEST_F(FollowerTest, SilenceOnALiveConnectionIsALoss) {
  station_.beating = false;
  Follow(absl::Seconds(2));
  EXPECT_EQ(Event(0), "snapshot of 2");
  EXPECT_THAT(Event(1), testing::HasSubstr("nothing from"));
}

TEST_F(FollowerTest, ResponsesThatFallBehindAreALossButAWrongClockIsNot) {
  Follow(test::kPatience);
  ASSERT_TRUE(test::Eventually([this] { return changes_ > 2; }));
  station_.late_s += 7;
  EXPECT_THAT(Event(1), testing::HasSubstr("too late to be live"));
  EXPECT_EQ(Event(2), "snapshot of 2");
}

TEST_F(FollowerTest, LeavesAConnectionThatSwallowsPackets) {
  Follow(absl::Seconds(2));
  ASSERT_EQ(Event(0), "snapshot of 2");
  link_.Swallow();
  EXPECT_THAT(Event(1), testing::HasSubstr("nothing from"));
  link_.Restore();
  EXPECT_EQ(Event(2), "snapshot of 2");
}

}  // namespace
}  // namespace oxiward::client
