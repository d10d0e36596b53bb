#include "edge-agent/drivers/retimer.h"

#include <cmath>
#include <numbers>
#include <random>

#include <gmock/gmock.h>

namespace oxiward::edge {
namespace {

// A sensor that declares 100 Hz and sees a pulse of 1 Hz, read with uneven delays.
class RetimerTest : public ::testing::Test {
 protected:
  void Run(double true_hz, double seconds) {
    for (const double end_s = now_s_ + seconds; now_s_ < end_s;) {
      now_s_ += std::uniform_real_distribution(0.005, 0.08)(random_);
      Burst burst{.channels = {{}}};
      while (taken_s_ < now_s_) {
        burst.channels[0].values.push_back(std::sin(2 * std::numbers::pi * taken_s_));
        taken_s_ += 1 / true_hz;
      }
      Push(burst);
    }
  }

  void Push(const Burst& burst) {
    oximetry::Samples out;
    const Gap gap = retimer_.Push(burst, now_s_, out);
    if (retimer_.meter().wrong() && !first_wrong_s_) first_wrong_s_ = now_s_;
    if (out.size() == 0) return;
    if (end_index_ > 0) {
      ASSERT_GE(out.first_index, end_index_);
      ASSERT_EQ(out.first_index > end_index_, gap != Gap::kNone);
    }
    if (gap != Gap::kNone) gaps_.push_back(gap);
    end_index_ = out.end_index();
    values_.insert(values_.end(), out.channels[0].values.begin(), out.channels[0].values.end());
  }

  // The pulse rate that the last 20 beats appear to have.
  double PulseBpm() const {
    std::vector<size_t> beats;
    for (size_t i = 1; i < values_.size(); ++i) {
      if (values_[i - 1] < 0 && values_[i] >= 0) beats.push_back(i);
    }
    return 60 * 100 * 20.0 / static_cast<double>(beats.back() - beats[beats.size() - 21]);
  }

  double LagS() const { return now_s_ - static_cast<double>(end_index_) / 100; }

  Retimer retimer_{100};
  std::mt19937 random_{7};
  double now_s_ = 0;
  double taken_s_ = 0;
  int64_t end_index_ = 0;
  std::optional<double> first_wrong_s_;
  std::vector<float> values_;
  std::vector<Gap> gaps_;
};

class DriftTest : public RetimerTest, public ::testing::WithParamInterface<double> {};
INSTANTIATE_TEST_SUITE_P(TrueHz, DriftTest, ::testing::Values(95.3, 99, 100, 100.1, 104.7));

TEST_P(DriftTest, IsCorrectedWithNoFaultAndNoGap) {
  Run(GetParam(), 300);
  EXPECT_EQ(first_wrong_s_, std::nullopt);
  EXPECT_TRUE(gaps_.empty());
  EXPECT_NEAR(PulseBpm(), 60, 0.1);
  EXPECT_NEAR(LagS(), 0, 0.05);
}

class WrongRateTest : public DriftTest {};
INSTANTIATE_TEST_SUITE_P(TrueHz, WrongRateTest, ::testing::Values(25, 50, 94.7, 105.3, 200, 1000));

TEST_P(WrongRateTest, IsAFaultUntilItIsMended) {
  Run(GetParam(), 60);
  EXPECT_TRUE(retimer_.meter().wrong());
  EXPECT_NEAR(LagS(), 0, 1.1);
  Run(100, 40);
  EXPECT_FALSE(retimer_.meter().wrong());
}

TEST_F(RetimerTest, DroppingEveryOtherSampleIsFoundBeforeAFirstReadingIsDue) {
  Run(50, 10);
  EXPECT_LT(first_wrong_s_.value_or(99), 2.5);
}

TEST_F(RetimerTest, ARateThatHalvesLaterIsFoundWithinSeconds) {
  Run(100, 60);
  Run(50, 10);
  EXPECT_NEAR(first_wrong_s_.value_or(99), 63, 2);
}

TEST_F(RetimerTest, ASilenceIsAGapAndNotAWrongRate) {
  Run(100, 10);
  now_s_ = taken_s_ += 7;
  Run(100, 10);
  EXPECT_THAT(gaps_, ::testing::ElementsAre(Gap::kLate));
  EXPECT_EQ(first_wrong_s_, std::nullopt);
  EXPECT_NEAR(LagS(), 0, 0.05);
}

TEST_F(RetimerTest, SamplesThatWaitedInABufferLeaveNoGap) {
  Run(100, 10);
  now_s_ += 7;
  Run(100, 10);
  EXPECT_TRUE(gaps_.empty());
  EXPECT_EQ(first_wrong_s_, std::nullopt);
}

TEST_F(RetimerTest, AWrongRateIsFoundEvenInLargeBatches) {
  for (int i = 0; i < 6; ++i) {
    now_s_ += 4;
    Push({.channels = {{.values = std::vector<float>(340, 1)}}});
  }
  EXPECT_TRUE(retimer_.meter().wrong());
}

}  // namespace
}  // namespace oxiward::edge
