// One bed's or one subscriber's trouble stays its own.

#include <cmath>

#include <gmock/gmock.h>
#include <grpcpp/grpcpp.h>

#include "libs/simulator/record.h"
#include "libs/simulator/simulator.h"
#include "libs/wire/block.h"
#include "oxiward/v1/ingest.grpc.pb.h"
#include "oxiward/v1/station.grpc.pb.h"
#include "tests/processor/live_ward.h"

namespace oxiward::test {
namespace {

using testing::HasSubstr;

// An Ingest call that sends whatever it is told to.
class RawCall {
 public:
  RawCall(const std::shared_ptr<grpc::Channel>& channel, const std::string& bed,
          v1::Source source = v1::SOURCE_SENSOR, v1::Hello::Purpose purpose = v1::Hello::LIVE)
      : stream_(v1::Ingest::NewStub(channel)->Stream(&context_)) {
    v1::IngestRequest request;
    v1::Hello& hello = *request.mutable_hello();
    hello.set_bed(bed);
    hello.set_edge_id("raw");
    hello.set_stream_id("raw");
    hello.set_rate_hz(62.5);
    hello.set_source(source);
    hello.set_purpose(purpose);
    v1::IngestResponse response;
    welcomed_ = stream_->Write(request) && stream_->Read(&response);
    *request.mutable_record() = simulator::SimulatedRecord();
    stream_->Write(request);
  }

  bool welcomed() const { return welcomed_; }

  bool Send(size_t samples, const std::function<void(v1::Block&)>& edit = {}) {
    v1::IngestRequest request;
    wire::PackBlock(patient_.Next(samples), simulator::SimulatedRecord(), *request.mutable_block());
    request.mutable_block()->set_sequence(++sequence_);
    if (edit) edit(*request.mutable_block());
    return stream_->Write(request);
  }

  grpc::Status Finish() {
    stream_->WritesDone();
    for (v1::IngestResponse response; stream_->Read(&response);) {
    }
    return stream_->Finish();
  }

 private:
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReaderWriter<v1::IngestRequest, v1::IngestResponse>> stream_;
  simulator::Simulator patient_{simulator::Timeline{{{}}}};
  uint64_t sequence_ = 0;
  bool welcomed_ = false;
};

class Neighbours : public LiveWard {
 protected:
  Neighbours() {
    ward_.StartProcessor();
    watch_ = &ward_.StartWatch();
  }

  // Another bed streams, alarms and is stored whole.
  void ExpectOthersUndisturbed(const std::function<void()>& trouble) {
    Process& edge = ward_.StartEdge("icu/good", ward_.Replay({{20}, {30, 70}}, 10));
    trouble();
    EXPECT_NE(WaitForAlarm(*watch_, "icu/good", "desaturation"), "");
    ASSERT_EQ(edge.Wait(), 0);
    EXPECT_EQ(SecondsStored("icu/good"), 50);
    EXPECT_THAT(watch_->err(), testing::Not(HasSubstr("Lost")));
  }

  std::shared_ptr<grpc::Channel> Channel() { return StationOf().channel(); }

  Process* watch_ = nullptr;
};

TEST_F(Neighbours, BadBlocksAreRefusedByCauseAndWhatCameBeforeIsKept) {
  const auto refusal = [&](const std::function<void(v1::Block&)>& edit) {
    RawCall call(Channel(), "icu/bad", v1::SOURCE_SIMULATOR);
    call.Send(125);
    call.Send(25, edit);
    return call.Finish().error_message();
  };
  const auto resize = [](int length) {
    return [length](v1::Block& block) {
      for (auto& channel : *block.mutable_channels()) channel.mutable_values()->Resize(length, 1);
    };
  };
  ExpectOthersUndisturbed([&] {
    EXPECT_THAT(refusal([](auto& b) { b.mutable_channels(0)->set_name("blue"); }),
                HasSubstr("blue"));
    EXPECT_THAT(refusal([](auto& b) { b.mutable_channels(0)->add_values(1); }),
                HasSubstr("uneven"));
    EXPECT_THAT(refusal([](auto& b) { b.mutable_channels(0)->set_values(0, NAN); }),
                HasSubstr("finite"));
    EXPECT_THAT(refusal(resize(251)), HasSubstr("too large"));
    EXPECT_THAT(refusal(resize((1 << 20) / 8)), HasSubstr("larger than max"));
  });
  EXPECT_EQ(SecondsStored("icu/bad"), 5 * 2);
}

TEST_F(Neighbours, AnEdgeThatFloodsIsRefused) {
  ExpectOthersUndisturbed([&] {
    RawCall flood(Channel(), "icu/flood");
    for (int sent = 0; sent < 20'000 && flood.Send(25); ++sent) {
    }
    EXPECT_EQ(flood.Finish().error_code(), grpc::RESOURCE_EXHAUSTED);
  });
}

TEST_F(Neighbours, ABedsCallsAreLimited) {
  const auto channel = Channel();
  std::vector<std::unique_ptr<RawCall>> calls;
  for (int i = 0; i < 9; ++i) {
    calls.push_back(
        std::make_unique<RawCall>(channel, "icu/1", v1::SOURCE_SENSOR, v1::Hello::BACKLOG));
    EXPECT_EQ(calls.back()->welcomed(), i < 8);
  }
  EXPECT_EQ(calls.back()->Finish().error_code(), grpc::RESOURCE_EXHAUSTED);
  EXPECT_TRUE(RawCall(channel, "icu/1").welcomed()) << "backlog must not keep the live call out";
}

TEST_F(Neighbours, SubscribersAreLimited) {
  const auto stub = v1::Station::NewStub(Channel());
  // The watch is the first of the 200.
  std::vector<grpc::ClientContext> contexts(200);
  std::vector<std::unique_ptr<grpc::ClientReader<v1::SubscribeResponse>>> calls;
  for (grpc::ClientContext& context : contexts) {
    v1::SubscribeResponse response;
    const bool served = calls.emplace_back(stub->Subscribe(&context, {}))->Read(&response);
    ASSERT_EQ(served, calls.size() < 200);
  }
  EXPECT_EQ(calls.back()->Finish().error_code(), grpc::RESOURCE_EXHAUSTED);
  for (grpc::ClientContext& context : contexts) context.TryCancel();
}

TEST_F(Neighbours, ASubscriberThatStopsReadingLosesOnlyItsOwnWaveform) {
  grpc::ChannelArguments small_window;
  small_window.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  small_window.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto stub = v1::Station::NewStub(grpc::CreateCustomChannel(
      ward_.processor().address, grpc::InsecureChannelCredentials(), small_window));
  grpc::ClientContext context;
  v1::SubscribeRequest request;
  request.set_pleth(true);
  const auto stuck = stub->Subscribe(&context, request);
  ExpectOthersUndisturbed([&] {
    RawCall busy(Channel(), "icu/busy", v1::SOURCE_SIMULATOR);
    EXPECT_TRUE(Eventually([&] {
      for (int i = 0; i < 500; ++i) busy.Send(25);
      return Metric("oxiward_pleth_dropped_total") > 0;
    }));
  });
  context.TryCancel();
}

TEST_F(Neighbours, TwoEdgesClaimingOneBedAreShownAndNeverMixed) {
  const auto start = [&](const std::string& name, double spo2) {
    Arguments flags = ward_.Replay({{600, spo2}}, 5);
    flags.insert(flags.end(), {"--state-dir", ward_.folder() / name});
    return &ward_.StartEdge("icu/1", flags);
  };
  Process* older = start("older", 98);
  ASSERT_TRUE(ShowsNumbers("icu/1"));
  start("newer", 91);
  ASSERT_NE(WaitForAlarm(*watch_, "icu/1", "system_fault"), "");
  // Its first refusal ended its call. The second shows that it is kept out.
  ASSERT_TRUE(Eventually(
      [&] { return Metric(R"(oxiward_ingest_refusals_total{code="ALREADY_EXISTS"})") >= 2; }));
  EXPECT_TRUE(older->Running());
  ASSERT_TRUE(Eventually([&] {
    return ward_.database().Count("SELECT count(*) FROM trend_seconds WHERE spo2 < 93") > 10;
  }));
  EXPECT_EQ(ward_.database().Count("SELECT count(*) FROM trend_seconds WHERE spo2 >= 93 AND "
                                   "time > (SELECT min(time) FROM trend_seconds WHERE spo2 < 97)"),
            0);
}

}  // namespace
}  // namespace oxiward::test
