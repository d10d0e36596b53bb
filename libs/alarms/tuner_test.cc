#include "libs/alarms/tuner.h"

#include <random>

#include <gtest/gtest.h>

#include "libs/alarms/test_bed.h"

namespace oxiward::alarms {
namespace {

TEST(Tuner, ShowsWhatEachChoiceMissesAndHowMuchLaterItAlarms) {
  const std::vector<Settings> choices = {
      {}, {.spo2_delay_s = 30}, {.spo2_low_limit_pct = 85}, {.spo2_delay_s = 5}};
  Tuner tuner(choices);
  int64_t second = 1'700'000'000;
  for (const auto& [seconds, spo2_pct] :
       {std::pair{20, 86}, {100, 97}, {60, 84}, {100, 97}, {10, 84}, {100, 97}}) {
    for (int i = 0; i < seconds; ++i) {
      oximetry::Reading reading = GoodReading(spo2_pct);
      reading.second = second++;
      tuner.Add(reading);
    }
  }

  const auto result = [&](size_t choice) {
    const Tuner::Outcome outcome = tuner.Result(choice, Kind::kSpo2Low);
    return std::vector<int64_t>{outcome.alarms, outcome.alarm_s, outcome.missed,
                                outcome.most_later_s.value_or(999)};
  };
  EXPECT_EQ(result(0), (std::vector<int64_t>{2, 6 + 46, 0, 0}));
  EXPECT_EQ(result(1), (std::vector<int64_t>{1, 31, 1, 15}));
  EXPECT_EQ(result(2), (std::vector<int64_t>{1, 46, 1, 0}));
  EXPECT_EQ(result(3), (std::vector<int64_t>{3, 16 + 56 + 6, 0, -10}));
  EXPECT_FALSE(tuner.Result(0, Kind::kDesaturation).median_later_s);
}

TEST(Tuner, CountsTheAlarmsThatAMonitorRaises) {
  std::mt19937 random(1);
  const Settings settings = {.depth_time = 25};
  Tuner tuner({&settings, 1});
  TestBed bed = {Monitor(settings)};
  oximetry::Reading reading;
  for (int second = 1; second <= 5000; ++second) {
    if (second % 7 == 0) {
      reading = random() % 4 == 0 ? oximetry::Reading() : GoodReading(82 + random() % 16);
    }
    reading.second = second;
    tuner.Add(reading);
    bed.Feed(1, reading);
  }
  const auto raised = std::count_if(bed.events.begin(), bed.events.end(), [](const Alarm& event) {
    return event.kind == Kind::kSpo2Low && event.revision == 1;
  });
  EXPECT_GT(raised, 20);
  EXPECT_EQ(tuner.Result(0, Kind::kSpo2Low).alarms, raised);
}

}  // namespace
}  // namespace oxiward::alarms
