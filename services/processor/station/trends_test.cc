#include "services/processor/station/trends.h"

#include <gtest/gtest.h>

namespace oxiward::processor {
namespace {

oximetry::Reading Numbers(int64_t second, float spo2, float pulse) {
  return {second, spo2, pulse, 2, 90, oximetry::Status::kOk};
}

oximetry::Reading Off(int64_t second) {
  return {.second = second, .status = oximetry::Status::kProbeOff};
}

TEST(TrendReducer, KeepsTheExtremesAndLeavesGapsAsGaps) {
  TrendReducer reducer(10);
  v1::GetTrendsResponse response;
  for (const oximetry::Reading& reading :
       {Off(102), Numbers(103, 97, 60), Numbers(104, 71, 90), Off(109), Off(135)}) {
    reducer.Add(reading, response);
  }
  reducer.Finish(response);
  ASSERT_EQ(response.points_size(), 2);
  const v1::TrendPoint& first = response.points(0);
  EXPECT_EQ(first.reading().time().seconds(), 100);
  EXPECT_EQ(first.reading().status(), v1::READING_STATUS_OK);
  EXPECT_EQ(first.reading().spo2(), 71);
  EXPECT_EQ(first.reading().pulse_rate(), 60);
  EXPECT_EQ(first.highest_spo2(), 97);
  EXPECT_EQ(first.highest_pulse_rate(), 90);
  EXPECT_EQ(first.seconds_with_numbers(), 2);
  EXPECT_EQ(response.points(1).reading().time().seconds(), 130);
  EXPECT_EQ(response.points(1).reading().status(), v1::READING_STATUS_PROBE_OFF);
  EXPECT_FALSE(response.points(1).reading().has_spo2());
}

TEST(Summarizer, CountsOnlyTheTimeWithNumbers) {
  Summarizer summarizer;
  for (int second = 0; second < 1800; ++second) {
    summarizer.Add(Numbers(second, second % 600 >= 580 ? 88 : 97, 60));
  }
  for (int second = 1800; second < 2000; ++second) summarizer.Add(Off(second));
  const v1::Summary summary = summarizer.Finish();
  EXPECT_EQ(summary.seconds_stored(), 2000);
  EXPECT_EQ(summary.seconds_probe_off(), 200);
  EXPECT_EQ(summary.seconds_under_90(), 60);
  EXPECT_EQ(summary.dips(), 3);
  EXPECT_EQ(summary.dips_per_hour(), 6);
  EXPECT_EQ(summary.lowest_spo2(), 88);
  EXPECT_FLOAT_EQ(summary.mean_spo2(), 96.7F);
  EXPECT_FALSE(Summarizer().Finish().has_mean_spo2());
}

}  // namespace
}  // namespace oxiward::processor
