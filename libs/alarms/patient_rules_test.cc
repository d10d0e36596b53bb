#include "libs/alarms/patient_rules.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/alarms/test_bed.h"

namespace oxiward::alarms {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

TEST(Limits, EachAlarmsAfterItsDelay) {
  struct Case {
    Kind kind;
    float spo2_pct;
    float pulse_bpm;
    const char* event;
  };
  for (const Case& c : {Case{Kind::kDesaturation, 79.9, 72, "3 raised high"},
                        Case{Kind::kSpo2Low, 87.9, 72, "15 raised medium"},
                        Case{Kind::kSpo2High, 95.1, 72, "15 raised medium"},
                        Case{Kind::kPulseLow, 92, 49.9, "15 raised medium"},
                        Case{Kind::kPulseHigh, 92, 140.1, "15 raised medium"}}) {
    TestBed bed = {Monitor({.spo2_high_limit_pct = 95})};
    bed.Good(20, c.spo2_pct, c.pulse_bpm);
    EXPECT_THAT(bed.Story(c.kind), ElementsAre(c.event)) << Name(c.kind);
  }
}

TEST(Limits, AValueOnTheLimitIsWithinIt) {
  TestBed bed;
  bed.Good(100, 88, 50);
  bed.Good(100, 100, 140);
  EXPECT_THAT(bed.events, IsEmpty());
}

TEST(Limits, FourteenLowTwoNormalFourteenLowAlarms) {
  TestBed bed;
  bed.Good(14, 85);
  bed.Good(2, 97);
  bed.Good(14, 85);
  EXPECT_THAT(bed.Story(Kind::kSpo2Low), ElementsAre("19 raised medium"));
}

TEST(Limits, AFullRecoveryEarnsBackTheWholeDelay) {
  TestBed bed;
  for (int i = 0; i < 5; ++i) {
    bed.Good(14, 85);
    bed.Good(14, 97);
  }
  EXPECT_THAT(bed.events, IsEmpty());
}

TEST(Limits, LowReadingsThatFlickerStillAlarm) {
  TestBed bed;
  for (int i = 0; i < 3; ++i) {
    bed.Good(1, 85);
    bed.Withheld(9);
  }
  EXPECT_THAT(bed.Story(Kind::kSpo2Low), ElementsAre("21 raised medium"));
}

TEST(Limits, ALongLossOfSignalNeitherAddsToTheDelayNorResetsIt) {
  TestBed bed;
  bed.Good(10, 85);
  bed.Withheld(100);
  bed.Good(5, 85);
  EXPECT_THAT(bed.Story(Kind::kSpo2Low), ElementsAre("115 raised medium"));
}

TEST(Limits, EndingNeedsTheMarginOrTenSeconds) {
  TestBed bed;
  bed.Good(15, 85, 45);
  bed.Good(9, 89.9, 52.9);
  bed.Good(1, 87, 53);
  bed.Good(10, 88);
  EXPECT_THAT(bed.Story(Kind::kPulseLow), ElementsAre("15 raised medium", "25 cleared medium"));
  EXPECT_THAT(bed.Story(Kind::kSpo2Low), ElementsAre("15 raised medium", "35 cleared medium"));
}

TEST(Limits, AnAlarmKeepsItsWorstValue) {
  TestBed bed;
  bed.Good(15, 86);
  bed.Good(1, 82);
  bed.Good(1, 85);
  bed.Good(1, 90);
  EXPECT_EQ(bed.events.back().state, State::kCleared);
  EXPECT_EQ(bed.events.back().value, 82);
  EXPECT_EQ(bed.events.back().limit, 88);
}

TEST(Limits, GettingWorseEndsThePause) {
  TestBed bed;
  bed.Good(3, 78);
  bed.Acknowledge(Kind::kDesaturation);
  bed.Good(10, 74);
  bed.Good(1, 73);
  EXPECT_THAT(bed.Story(Kind::kDesaturation),
              ElementsAre("3 raised high", "3 acknowledged high", "14 raised high"));
}

TEST(DepthTime, FiftyAtALimitOfNinetyIsSpentAt10Point67Seconds) {
  const LimitRule rule = {.depth_time = 50};
  Allowance allowance;
  EXPECT_FALSE(allowance.Spend(rule, 90 - 88, 2));
  EXPECT_FALSE(allowance.Spend(rule, 90 - 86, 3));
  EXPECT_FALSE(allowance.Spend(rule, 90 - 84, 5.66));
  EXPECT_TRUE(allowance.Spend(rule, 90 - 84, 0.01));

  TestBed bed = {Monitor({.spo2_low_limit_pct = 90, .depth_time = 50})};
  bed.Good(2, 88);
  bed.Good(3, 86);
  bed.Good(10, 84);
  EXPECT_THAT(bed.Story(Kind::kSpo2Low), ElementsAre("11 raised medium"));
}

TEST(DepthTime, ThreeDipsWithinAMinuteAlarmRegardless) {
  for (const int apart_s : {30, 31}) {
    TestBed bed = {Monitor({.depth_time = 100})};
    for (int i = 0; i < 3; ++i) {
      bed.Good(apart_s - 1, 95);
      bed.Good(1, 87);
    }
    EXPECT_EQ(bed.monitor.Holds(Kind::kSpo2Low), apart_s == 30);
  }
}

TEST(DepthTime, NoiseAtTheLimitMakesNoDips) {
  TestBed bed = {Monitor({.depth_time = 100})};
  for (int i = 0; i < 30; ++i) {
    bed.Good(1, 87.8);
    bed.Good(1, 88.1);
    ASSERT_FALSE(bed.monitor.Holds(Kind::kSpo2Low));
  }
}

TEST(RepeatedDips, HoldsWhileEnoughOfThemAreWithinTheHour) {
  TestBed bed = {Monitor({.dips_per_hour = 3})};
  for (int i = 0; i < 3; ++i) {
    bed.Good(90, 97);
    bed.Good(10, 92);
  }
  bed.Good(3600, 97);
  EXPECT_THAT(bed.Story(Kind::kRepeatedDips), ElementsAre("291 raised low", "3691 cleared low"));
}

}  // namespace
}  // namespace oxiward::alarms
