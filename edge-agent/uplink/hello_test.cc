#include "edge-agent/uplink/hello.h"

#include <gtest/gtest.h>

#include "edge-agent/spool/test_blocks.h"

namespace oxiward::edge {
namespace {

Stream StreamOfBoot(const char* boot, int start_s, int length_s, int origin_s = 0) {
  Stream stream = TestStream(1);
  stream.boot_id = boot;
  stream.start = absl::Seconds(start_s);
  stream.end_index = int64_t{50} * length_s;
  if (origin_s != 0) stream.origin = absl::FromUnixSeconds(origin_s);
  return stream;
}

TEST(HelloTest, AStoredOriginIsAlwaysSent) {
  const std::vector streams = {StreamOfBoot("a", 10, 0, 5000)};
  EXPECT_EQ(MakeHello(streams, 0, absl::Seconds(70)).origin().seconds(), 5000);
}

TEST(HelloTest, AStreamOfThisBootGivesItsAge) {
  const std::vector streams = {StreamOfBoot("a", 10, 20), StreamOfBoot("a", 40, 0)};
  EXPECT_EQ(MakeHello(streams, 0, absl::Seconds(70)).age().seconds(), 60);
}

TEST(HelloTest, AFastReplayEndsBeforeTheNextStream) {
  std::vector streams = {StreamOfBoot("a", 10, 200), StreamOfBoot("a", 40, 0)};
  streams[0].source = v1::SOURCE_REPLAY;
  EXPECT_EQ(MakeHello(streams, 0, absl::Seconds(70)).age().seconds(), 30 + 2 + 200);
}

TEST(HelloTest, AStreamOfAnEarlierBootIsPlacedByItsWelcomedSibling) {
  const std::vector streams = {StreamOfBoot("a", 10, 20, 5000), StreamOfBoot("a", 100, 20),
                               StreamOfBoot("b", 5, 0)};
  EXPECT_EQ(MakeHello(streams, 1, absl::Seconds(70)).origin().seconds(), 5090);
}

TEST(HelloTest, BootsThatNeverKnewTheTimeStayInOrder) {
  const std::vector streams = {StreamOfBoot("a", 10, 300), StreamOfBoot("a", 400, 100),
                               StreamOfBoot("b", 0, 600), StreamOfBoot("c", 0, 0)};
  const auto age_s = [&](size_t i) {
    return MakeHello(streams, i, absl::Seconds(70)).age().seconds();
  };
  EXPECT_EQ(age_s(3), 70);
  EXPECT_EQ(age_s(2), 70 + 2 + 600);
  EXPECT_EQ(age_s(1), age_s(2) + 2 + 100);
  EXPECT_EQ(age_s(0), age_s(1) + 390);
}

}  // namespace
}  // namespace oxiward::edge
