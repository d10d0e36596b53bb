// The limits on history. A stand-in for the processor gives answers of any size or delay at once,
// where a real one would need days of readings.

#include <atomic>
#include <future>

#include "gateway/rpc/station_service.h"
#include "libs/access/server.h"
#include "libs/runtime/event.h"
#include "oxiward/v1/station.grpc.pb.h"
#include "tests/gateway/gateway_ward.h"

namespace oxiward::test {
namespace {

using ::testing::HasSubstr;

// The seconds in a period's `last` are the number of points or values to give.
class BottomlessProcessor final : public v1::Station::Service {
 public:
  grpc::Status Subscribe(grpc::ServerContext*, const v1::SubscribeRequest*,
                         grpc::ServerWriter<v1::SubscribeResponse>* writer) override {
    v1::SubscribeResponse nothing;
    nothing.set_snapshot_complete(true);
    while (writer->Write(nothing) && !released.WaitFor(absl::Milliseconds(200))) nothing.Clear();
    return grpc::Status::OK;
  }

  grpc::Status GetTrends(grpc::ServerContext*, const v1::GetTrendsRequest* request,
                         grpc::ServerWriter<v1::GetTrendsResponse>* writer) override {
    v1::GetTrendsResponse response;
    for (int64_t i = 0; i < request->period().last().seconds(); ++i) response.add_points();
    writer->Write(response);
    return grpc::Status::OK;
  }

  grpc::Status GetWaveform(grpc::ServerContext*, const v1::Period* request,
                           grpc::ServerWriter<v1::Waveform>* writer) override {
    v1::Waveform run;
    run.add_channels()->mutable_values()->Resize(static_cast<int>(request->last().seconds()), 0);
    writer->Write(run);
    return grpc::Status::OK;
  }

  grpc::Status GetSummary(grpc::ServerContext*, const v1::Period*, v1::Summary*) override {
    ++summaries_waiting;
    released.WaitFor(kPatience);
    return grpc::Status::OK;
  }

  std::atomic<int> summaries_waiting = 0;
  runtime::Event released;
};

using GatewayLimitsTest = GatewayWard;

TEST_F(GatewayLimitsTest, HistoryIsRefusedJustPastEachLimit) {
  BottomlessProcessor processor;
  const auto security = access::Security::Create({.insecure = true}).value();
  const access::Server server =
      access::StartServer(*security, {ward.processor().address, {&processor}}).value();
  StartGateway();
  EXPECT_TRUE(Follows(1));

  const auto get = [&](const std::string& rest) { return web.Get("/api/v1/beds/icu/1/" + rest); };
  EXPECT_EQ(get("trends?last_s=20000").status, 200);
  EXPECT_THAT(get("trends?last_s=20001").body, HasSubstr("over 20000 points"));
  EXPECT_EQ(get("waveform?last_s=500000").status, 200);
  EXPECT_THAT(get("waveform?last_s=500001").body, HasSubstr("over 500000 values"));
  EXPECT_THAT(get("trends.csv?last_s=400001").body, HasSubstr("over 400000 rows"));

  const client::Station station = Dial(grpc_address, {.insecure = true}).WithTimeout(kPatience);
  std::vector<std::future<bool>> calls(gateway::kMaxHistoryCalls);
  for (auto& call : calls) {
    call = std::async(std::launch::async, [&] { return station.GetSummary({}).ok(); });
  }
  EXPECT_TRUE(Eventually([&] { return processor.summaries_waiting == gateway::kMaxHistoryCalls; }));
  EXPECT_TRUE(absl::IsResourceExhausted(station.GetSummary({}).status()));
  EXPECT_TRUE(station.ListBeds({}).ok());
  processor.released.Set();
  for (auto& call : calls) EXPECT_TRUE(call.get());
  gateway->Stop();
}

}  // namespace
}  // namespace oxiward::test
