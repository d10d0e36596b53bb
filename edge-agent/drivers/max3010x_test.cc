#include "edge-agent/drivers/max3010x.h"

#include <cmath>
#include <random>

#include <gmock/gmock.h>

#include "edge-agent/drivers/max3010x_model.h"
#include "edge-agent/drivers/retimer.h"

namespace oxiward::edge {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Max3010xTest : public ::testing::Test {
 protected:
  static constexpr double kRateHz = 100;

  struct Seen {
    double time_s;
    std::array<double, 2> counts;
    std::array<double, 2> gains;
  };

  // Lets `seconds` pass with nobody reading, then reads once.
  void ReadAfter(double seconds) {
    chip_.Run(seconds);
    Burst burst;
    status_ = driver_->Read(burst);
    if (!status_.ok()) burst = {.gap_after = Gap::kUnplugged};
    if (burst.size() > 0) fault_ = burst.fault;
    oximetry::Samples out;
    if (const Gap gap = retimer_.Push(burst, chip_.now_s(), out); gap != Gap::kNone) {
      gaps_.push_back(gap);
    }
    for (size_t i = 0; i < out.size(); ++i) {
      seen_.push_back({static_cast<double>(out.first_index + static_cast<int64_t>(i)) / kRateHz,
                       {out.channels[0].values[i], out.channels[1].values[i]},
                       {out.channels[0].gain, out.channels[1].gain}});
    }
  }

  void ReadFor(double seconds) {
    for (int i = 0; i < std::lround(seconds * 50); ++i) ReadAfter(0.02);
  }

  // Makes each sample tell when it was taken, so that one in the wrong place shows.
  void ShineAClock() {
    chip_.light = [](int, double time_s) { return 2500 + 20 * time_s; };
  }

  void ExpectEachSampleAtItsTime() const {
    for (const Seen& seen : seen_) {
      const double light = seen.counts[0] / seen.gains[0] / kNominalLedSteps;
      ASSERT_NEAR((light - 2500) / 20, seen.time_s, 0.05);
    }
  }

  Max3010xModel chip_;
  std::unique_ptr<Max3010x> driver_ =
      *Max3010x::Create(std::make_unique<Max3010xModel::Bus>(chip_), kRateHz);
  Retimer retimer_{kRateHz};
  absl::Status status_;
  oximetry::Reason fault_ = oximetry::Reason::kNone;
  std::vector<Seen> seen_;
  std::vector<Gap> gaps_;
};

TEST_F(Max3010xTest, GivesBothSlotsAtTheChosenRate) {
  chip_.light = [](int slot, double) { return slot == 0 ? 3000 : 4000; };
  ReadFor(10);
  EXPECT_NEAR(seen_.size(), 1000, 5);
  EXPECT_THAT(seen_.back().counts, ElementsAre(105000, 140000));
  EXPECT_THAT(seen_.back().gains, ElementsAre(1, 1));
  EXPECT_THAT(gaps_, ElementsAre());
}

TEST_F(Max3010xTest, KeepsItsRateWhenTheChipLowersTheConverters) {
  chip_.fastest_rate_code = 2;
  ReadFor(10);
  EXPECT_NEAR(retimer_.meter().rate_hz(), kRateHz, 0.5);
}

TEST_F(Max3010xTest, RefusesARateThatTheChipCannotReach) {
  chip_.fastest_rate_code = 0;
  ReadFor(0.1);
  EXPECT_THAT(std::string(status_.message()), HasSubstr("lower --rate"));
  EXPECT_FALSE(Max3010x::Create(nullptr, 62.5).ok());
}

TEST_F(Max3010xTest, RefusesAnotherChip) {
  chip_.regs[0xFF] = 0x11;
  ReadFor(0.1);
  EXPECT_THAT(std::string(status_.message()), HasSubstr("part id is 0x11"));
}

TEST_F(Max3010xTest, AStalledReaderLeavesAGapAndMisplacesNothing) {
  ShineAClock();
  // Within the FIFO, exactly full, within the overflow count, and past where that stops.
  for (const double stall_s : {0.25, 0.32, 0.45, 5.0}) {
    ReadFor(2);
    ReadAfter(stall_s);
  }
  ReadFor(2);
  EXPECT_THAT(gaps_, ElementsAre(Gap::kOverflow, Gap::kOverflow, Gap::kOverflow));
  EXPECT_FALSE(retimer_.meter().wrong());
  ExpectEachSampleAtItsTime();
}

TEST_F(Max3010xTest, AStallBetweenTheCountAndTheFifoIsAGapToo) {
  ShineAClock();
  ReadFor(2);
  chip_.before_pop = [this] { chip_.Run(0.6); };
  ReadAfter(0.02);
  chip_.before_pop = [] {};
  ReadFor(2);
  EXPECT_THAT(gaps_, ElementsAre(Gap::kOverflow));
  ExpectEachSampleAtItsTime();
}

TEST_F(Max3010xTest, RandomStallsNeverMisplaceASample) {
  ShineAClock();
  std::mt19937 random(1);
  while (chip_.now_s() < 100) ReadAfter(0.01 * (random() % 20 == 0 ? random() % 90 : 2));
  EXPECT_GT(gaps_.size(), 20);
  EXPECT_GT(seen_.size(), 5000);
  ExpectEachSampleAtItsTime();
}

TEST_F(Max3010xTest, ABrownOutIsAGap) {
  ShineAClock();
  ReadFor(2);
  chip_.PowerUp();
  ReadFor(2);
  EXPECT_THAT(gaps_, ElementsAre(Gap::kReset));
  EXPECT_GT(seen_.size(), 390);
  ExpectEachSampleAtItsTime();
}

TEST_F(Max3010xTest, AChipThatStopsWithoutAWordIsSetUpAgain) {
  ReadFor(2);
  chip_.regs[0x09] = 0;
  ReadFor(3);
  EXPECT_THAT(gaps_, ElementsAre(Gap::kReset));
  EXPECT_GT(seen_.back().time_s, 4.9);
}

TEST_F(Max3010xTest, ComesBackAfterBeingUnplugged) {
  ShineAClock();
  ReadFor(2);
  chip_.plugged = false;
  ReadFor(2);
  EXPECT_FALSE(status_.ok());
  chip_.plugged = true;
  ReadFor(2);
  EXPECT_THAT(gaps_, ElementsAre(Gap::kUnplugged));
  ExpectEachSampleAtItsTime();
}

TEST_F(Max3010xTest, EverySampleCarriesTheGainThatItWasTakenWith) {
  chip_.light = [](int slot, double) { return slot == 0 ? 1000 : 7000; };
  for (int i = 0; i < 300; ++i) ReadAfter(0.0175);  // Ends in the middle of an average.
  for (const Seen& seen : seen_) {
    ASSERT_NEAR(seen.counts[0] / seen.gains[0], 1000 * kNominalLedSteps, 1);
    ASSERT_NEAR(seen.counts[1] / seen.gains[1], 7000 * kNominalLedSteps, 1);
  }
  EXPECT_NEAR(seen_.back().counts[0] / Max3010x::kFullScale, 0.5, 0.06);
  EXPECT_NEAR(seen_.back().counts[1] / Max3010x::kFullScale, 0.5, 0.06);
  EXPECT_NEAR(seen_.size(), 525, 5);
  EXPECT_THAT(gaps_, ElementsAre());
}

TEST_F(Max3010xTest, BacksOutOfClippingAndRestsInTheDark) {
  chip_.light = [](int, double time_s) { return time_s < 6 ? 40000 : 10; };
  ReadFor(5);
  EXPECT_LT(seen_.back().counts[0], 0.85 * Max3010x::kFullScale);
  ReadFor(5);
  EXPECT_THAT(seen_.back().gains, ElementsAre(1, 1));
}

TEST_F(Max3010xTest, AmbientLightThatSwampsTheChipIsAFault) {
  ReadFor(1);
  chip_.Dazzle();
  ReadFor(0.5);
  EXPECT_EQ(fault_, oximetry::Reason::kTooMuchLight);
  ReadFor(1);
  EXPECT_EQ(fault_, oximetry::Reason::kNone);
}

TEST_F(Max3010xTest, TurnsTheLedsOffAtTheEnd) {
  ReadFor(1);
  driver_.reset();
  EXPECT_EQ(chip_.regs[0x09], 0x80);
}

}  // namespace
}  // namespace oxiward::edge
