#include "libs/alarms/monitor.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/alarms/test_bed.h"

namespace oxiward::alarms {
namespace {

using oximetry::Status;
using testing::ElementsAre;
using testing::IsEmpty;

TEST(Lifecycle, MediumEscalatesAfterAMinuteAndAPauseEndsAfterTwo) {
  TestBed bed;
  bed.Good(100, 85);
  EXPECT_TRUE(bed.Acknowledge(Kind::kSpo2Low));
  bed.Good(100, 85);
  EXPECT_FALSE(bed.Acknowledge(Kind::kSpo2Low));
  bed.Good(100, 85);
  EXPECT_THAT(bed.Story(Kind::kSpo2Low), ElementsAre("15 raised medium", "75 escalated high",
                                                     "100 acknowledged high", "220 raised high"));
}

TEST(Lifecycle, ADesaturationLatchesUntilSomebodyHasSeenIt) {
  TestBed bed;
  bed.Good(3, 70);
  bed.Good(500);
  EXPECT_FALSE(bed.monitor.Holds(Kind::kDesaturation));
  bed.Good(3, 70);
  bed.Good(1);
  bed.Acknowledge(Kind::kDesaturation);
  EXPECT_THAT(bed.Story(Kind::kDesaturation),
              ElementsAre("3 raised high", "4 latched high", "506 raised high", "507 latched high",
                          "507 cleared high"));
}

TEST(Lifecycle, AnAcknowledgedDesaturationDoesNotLatch) {
  TestBed bed;
  bed.Good(3, 70);
  bed.Acknowledge(Kind::kDesaturation);
  bed.Good(1);
  EXPECT_THAT(bed.monitor.Active(), IsEmpty());
}

TEST(Monitor, ProbeOffDoesNotChatter) {
  TestBed bed;
  for (int i = 0; i < 3; ++i) {
    bed.Withheld(2, Status::kProbeOff);
    bed.Withheld(8, Status::kSearching);
    bed.Good(2);
  }
  bed.Good(1);
  EXPECT_THAT(bed.Story(Kind::kProbeOff), ElementsAre("1 raised medium", "37 cleared medium"));
  EXPECT_EQ(bed.events.size(), 2);
}

TEST(Monitor, ASensorPutBackBadlyHandsOverToPoorSignal) {
  TestBed bed;
  bed.Withheld(10, Status::kProbeOff);
  bed.Withheld(15);
  EXPECT_THAT(bed.Story(Kind::kProbeOff), ElementsAre("1 raised medium", "25 cleared medium"));
  EXPECT_THAT(bed.Story(Kind::kPoorSignal), ElementsAre("25 raised low"));
}

TEST(Monitor, PoorSignalIsLowThenMediumThenHigh) {
  TestBed bed;
  bed.Withheld(20);
  bed.Acknowledge(Kind::kPoorSignal);
  bed.Withheld(100);
  EXPECT_THAT(bed.Story(Kind::kPoorSignal), ElementsAre("15 raised low", "20 acknowledged low",
                                                        "60 raised medium", "120 escalated high"));
}

TEST(Monitor, ASensorFaultCarriesItsReason) {
  TestBed bed;
  bed.Feed(30, {.status = Status::kSensorFault, .reason = oximetry::Reason::kWrongRate});
  ASSERT_EQ(bed.events.size(), 1);
  EXPECT_EQ(bed.events[0].kind, Kind::kSensorFault);
  EXPECT_EQ(bed.events[0].reason, oximetry::Reason::kWrongRate);
}

TEST(Monitor, PulseLostOutlastsProbeOffSilenceAndOneLuckyReading) {
  TestBed bed;
  bed.Withheld(1, Status::kPulseLost);
  bed.Withheld(30, Status::kProbeOff);
  bed.Silence(30);
  bed.Good(1);
  bed.Withheld(8);
  bed.Good(3);
  EXPECT_THAT(bed.Story(Kind::kPulseLost), ElementsAre("1 raised high", "73 latched high"));
}

TEST(Monitor, FiveSecondsOfSilenceIsOffline) {
  TestBed bed;
  bed.Good(10);
  bed.Silence(40);
  bed.monitor.OnBlock(bed.now, bed.events);
  bed.Good(1);
  EXPECT_THAT(bed.Story(Kind::kBedOffline), ElementsAre("15 raised medium", "51 cleared medium"));
  EXPECT_EQ(bed.events.size(), 2);
}

TEST(Monitor, BlocksThatCompleteNoReadingAlarm) {
  TestBed bed;
  for (int i = 0; i < 20; ++i) {
    bed.monitor.OnBlock(bed.now, bed.events);
    bed.Silence(1);
  }
  EXPECT_THAT(bed.Story(Kind::kPoorSignal), ElementsAre("17 raised low"));
}

TEST(Monitor, AFastReplayAlarmsButDoesNotEscalate) {
  TestBed bed;
  for (int i = 0; i < 500; ++i) bed.monitor.OnReading(GoodReading(85), bed.now, bed.events);
  bed.Silence(1);
  EXPECT_THAT(bed.Story(Kind::kSpo2Low), ElementsAre("0 raised medium"));
}

TEST(Monitor, AnEmptyBedIsQuietUntilSomebodyIsAdmitted) {
  TestBed bed;
  bed.Silence(100);
  bed.monitor.Admit(bed.now, bed.events);
  bed.Silence(5);
  EXPECT_THAT(bed.Story(Kind::kBedOffline), ElementsAre("105 raised medium"));
}

TEST(Monitor, StandbyClearsAlarmsAndHasAnEnd) {
  TestBed bed;
  bed.Good(3, 70);
  bed.monitor.Standby(absl::Seconds(100), bed.now, bed.events);
  bed.Good(50, 70);
  EXPECT_EQ(bed.monitor.standby_left(bed.now), absl::Seconds(50));
  bed.Silence(55);
  EXPECT_THAT(bed.Story(Kind::kDesaturation), ElementsAre("3 raised high", "3 cleared high"));
  EXPECT_THAT(bed.Story(Kind::kBedOffline), ElementsAre("108 raised medium"));

  bed.monitor.Standby(absl::InfiniteDuration(), bed.now, bed.events);
  EXPECT_EQ(bed.monitor.standby_left(bed.now), kMaxStandby);
}

TEST(Monitor, DischargeLeavesNothingForTheNextPatient) {
  TestBed bed = {Monitor({.desaturation_limit_pct = 86})};
  bed.Good(14, 85);
  bed.monitor.Discharge(bed.now, bed.events);
  EXPECT_EQ(bed.monitor.settings(), Settings());
  EXPECT_FALSE(bed.monitor.reading(bed.now));
  bed.Silence(100);
  EXPECT_EQ(bed.monitor.monitoring(), Monitoring::kIdle);
  bed.Good(14, 85);
  EXPECT_EQ(bed.monitor.monitoring(), Monitoring::kActive);
  EXPECT_THAT(bed.monitor.Active(), IsEmpty());
}

TEST(Monitor, SwitchingAnAlarmOffEndsIt) {
  TestBed bed = {Monitor(DefaultSettings(Profile::kNeonatal))};
  bed.Good(15, 99, 140);
  bed.monitor.SetSettings({}, bed.now, bed.events);
  EXPECT_THAT(bed.Story(Kind::kSpo2High), ElementsAre("15 raised medium", "15 cleared medium"));
}

TEST(Monitor, ASystemFaultOutlastsStandby) {
  TestBed bed;
  bed.monitor.SetSystemFault(true, bed.now, bed.events);
  bed.monitor.Standby(absl::Seconds(10), bed.now, bed.events);
  bed.Good(20);
  bed.monitor.SetSystemFault(false, bed.now, bed.events);
  EXPECT_THAT(bed.Story(Kind::kSystemFault), ElementsAre("0 raised medium", "0 cleared medium",
                                                         "10 raised medium", "20 cleared medium"));
}

TEST(Monitor, ARestoredAlarmKeepsItsPauseAndRevision) {
  TestBed bed;
  const Alarm paused = {.kind = Kind::kSpo2Low,
                        .state = State::kAcknowledged,
                        .revision = 2,
                        .since = absl::Seconds(-100),
                        .value = 84};
  bed.monitor.Restore({&paused, 1}, true, absl::ZeroDuration(), bed.now);
  EXPECT_FALSE(bed.monitor.Adopt(paused, bed.now));
  bed.Silence(10);
  bed.Good(20, 85);
  bed.Good(1);
  EXPECT_THAT(bed.Story(Kind::kSpo2Low), ElementsAre("20 raised medium", "31 cleared medium"));
  EXPECT_EQ(bed.events.back().revision, 4);
  EXPECT_THAT(bed.Story(Kind::kBedOffline), ElementsAre("5 raised medium", "11 cleared medium"));
}

}  // namespace
}  // namespace oxiward::alarms
