#include "libs/alarms/dips.h"

#include <cmath>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

namespace oxiward::alarms {
namespace {

// Each stretch is seconds and SpO2, which is 0 for a gap.
int CountDips(const std::vector<std::pair<int, float>>& stretches) {
  DipCounter counter;
  int64_t second = 1'700'000'000;
  for (const auto& [seconds, spo2_pct] : stretches) {
    for (int i = 0; i < seconds; ++i, ++second) {
      if (spo2_pct > 0) counter.Add(second, spo2_pct);
    }
  }
  return counter.count();
}

TEST(Dips, FourPointsIsADipAndLessIsNot) {
  EXPECT_EQ(CountDips({{60, 96.3}, {10, 92.3}, {30, 96.3}}), 1);
  EXPECT_EQ(CountDips({{60, 96.3}, {10, 92.4}, {30, 96.3}}), 0);
}

TEST(Dips, WobbleAroundTheThresholdIsOneDip) {
  EXPECT_EQ(CountDips({{60, 97}, {5, 93}, {5, 94}, {5, 93}, {5, 94.5}, {5, 92}}), 1);
}

TEST(Dips, ALastingFallBecomesTheBaseline) {
  EXPECT_EQ(CountDips({{60, 97}, {600, 91}}), 1);
  EXPECT_EQ(CountDips({{60, 97}, {600, 91}, {10, 86}}), 2);
}

TEST(Dips, AShortGapKeepsTheBaselineAndALongOneDoesNot) {
  EXPECT_EQ(CountDips({{60, 97}, {20, 0}, {10, 92}}), 1);
  EXPECT_EQ(CountDips({{60, 97}, {600, 0}, {10, 92}}), 0);
}

TEST(Dips, CountsEachCycleOfUnbrokenApnoea) {
  DipCounter counter;
  for (int second = 0; second < 3600; ++second) {
    counter.Add(second, 92 + 4 * std::cos(static_cast<float>(second) * 2 * 3.14159F / 60));
  }
  EXPECT_EQ(counter.count(), 60);
}

}  // namespace
}  // namespace oxiward::alarms
