// gRPC's health and reflection services, which load balancers and generic clients rely on.

#include <future>

#include <gmock/gmock.h>
#include <grpcpp/generic/generic_stub.h>

#include "tests/processor/live_ward.h"
#include "tests/support/network.h"

namespace oxiward::test {
namespace {

class Discovery : public LiveWard {
 protected:
  // One request and one response, as Protobuf's wire bytes: Debian ships no stubs for these.
  std::string Ask(const std::string& method, const std::string& bytes) {
    const grpc::Slice slice(bytes);
    const grpc::ByteBuffer request(&slice, 1);
    grpc::ByteBuffer response;
    grpc::ClientContext context;
    std::promise<grpc::Status> done;
    grpc::GenericStub stub(StationOf().channel());
    stub.UnaryCall(&context, method, {}, &request, &response,
                   [&](const grpc::Status& status) { done.set_value(status); });
    const grpc::Status status = done.get_future().get();
    grpc::Slice answer;
    if (!status.ok() || !response.DumpToSingleSlice(&answer).ok()) return status.error_message();
    return {answer.begin(), answer.end()};
  }
};

TEST_F(Discovery, ProcessorSaysThatItServesAndWhat) {
  ward_.StartProcessor();
  EXPECT_EQ(Ask("/grpc.health.v1.Health/Check", ""), "\x08\x01");  // status: SERVING
  const std::string services =
      Ask("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", std::string{0x3a, 0});
  EXPECT_THAT(services, testing::HasSubstr("oxiward.v1.Ingest"));
  EXPECT_THAT(services, testing::HasSubstr("oxiward.v1.Station"));
  EXPECT_TRUE(Eventually(
      [&] { return HttpGet(ward_.processor().metrics_address, "/readyz").status == 200; }));
}

}  // namespace
}  // namespace oxiward::test
