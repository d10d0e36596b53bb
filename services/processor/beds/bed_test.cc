#include "services/processor/beds/bed.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "services/processor/beds/tenancy.h"
#include "services/processor/test_ward.h"

namespace oxiward::processor {
namespace {

using testing::ElementsAre;

constexpr v1::AlarmKind kDesaturation = v1::ALARM_KIND_DESATURATION;
constexpr v1::AlarmKind kOffline = v1::ALARM_KIND_BED_OFFLINE;

// An edge that gives readings straight to its bed.
struct Bedside {
  Bedside(TestWard& ward_in, const v1::Hello& hello)
      : ward(ward_in),
        bed(ward.ward.Claim(hello.bed(), hello.edge_id()).value()),
        lease(bed->Connect(hello).value()) {}

  absl::Status Give(int seconds, float spo2) {
    for (int i = 0; i < seconds; ++i) {
      ward.Pass(1);
      const oximetry::Reading reading{++second, spo2, 70, 2, 90, oximetry::Status::kOk};
      if (absl::Status status = bed->OnBlock(lease, {&reading, 1}, {}, ward.now); !status.ok()) {
        return status;
      }
    }
    return absl::OkStatus();
  }

  TestWard& ward;
  std::shared_ptr<Bed> bed;
  Bed::Lease lease;
  int64_t second = 0;
};

class BedTest : public testing::Test {
 protected:
  void Give(int seconds, float spo2) { ASSERT_EQ(edge_.Give(seconds, spo2), absl::OkStatus()); }
  Bed& bed() { return *edge_.bed; }

  void SetLowLimit(Bed& target, float limit) {
    v1::Settings change;
    change.set_spo2_low_limit(limit);
    ASSERT_EQ(target.UpdateSettings(change, "sam"), absl::OkStatus());
  }

  TestWard ward_;
  TestWard other_;
  Bedside edge_{ward_, TestWard::Hello("a")};
};

TEST_F(BedTest, SilenceBlanksTheNumberAndAlarmsButEndsNoDesaturation) {
  Give(5, 70);
  ward_.Pass(4);
  EXPECT_EQ(ward_.Shown().reading().spo2(), 70);
  ward_.Pass(1);
  EXPECT_FALSE(ward_.Shown().reading().has_spo2());
  EXPECT_EQ(ward_.Shown().reading().status(), v1::READING_STATUS_OFFLINE);
  EXPECT_EQ(ward_.Shown(kOffline).state(), v1::ALARM_STATE_RAISED);
  EXPECT_EQ(ward_.Shown(kDesaturation).state(), v1::ALARM_STATE_RAISED);
  EXPECT_FALSE(ward_.Shown().connected());
}

TEST_F(BedTest, SilenceIsNoticedAtTheFirstTickAfterItsLimit) {
  Give(5, 97);
  for (int tenths = 1; tenths <= 50; ++tenths) {
    ward_.now += absl::Milliseconds(100);
    ward_.ward.Tick();
    ASSERT_EQ(ward_.Shown().reading().has_spo2(), tenths < 50);
    ASSERT_EQ(ward_.Shown(kOffline).id().empty(), tenths < 50);
  }
}

TEST_F(BedTest, SecondsThatAreSentAgainAreNotJudgedTwice) {
  Give(2, 70);
  v1::Hello hello = TestWard::Hello("a");
  hello.mutable_origin()->set_seconds(absl::ToUnixSeconds(edge_.lease.origin));
  Bedside again(ward_, hello);
  ASSERT_TRUE(again.Give(2, 70).ok());
  EXPECT_EQ(ward_.Shown(kDesaturation).id(), "");
  EXPECT_TRUE(absl::IsAborted(edge_.Give(1, 97)));
}

TEST_F(BedTest, NewerEdgeWinsAndTheOlderStaysOutWhileItStreams) {
  Give(3, 97);
  Bedside newer(ward_, TestWard::Hello("b"));
  EXPECT_TRUE(absl::IsAlreadyExists(edge_.Give(1, 97)));
  ASSERT_TRUE(newer.Give(2, 92).ok());
  EXPECT_TRUE(absl::IsAlreadyExists(bed().Connect(TestWard::Hello("a")).status()));
  EXPECT_THAT(ward_.Shown(v1::ALARM_KIND_SYSTEM_FAULT).message(), testing::HasSubstr("Two"));
  EXPECT_TRUE(HeldByAnother(bed().state().watch(), "a", TestWard::kStartS + 5));
  EXPECT_FALSE(HeldByAnother(bed().state().watch(), "a", TestWard::kStartS + 2));

  ward_.Pass(31);
  EXPECT_EQ(ward_.Shown(v1::ALARM_KIND_SYSTEM_FAULT).id(), "");
  EXPECT_TRUE(bed().Connect(TestWard::Hello("a")).ok());
}

TEST_F(BedTest, SecondsThatAreSentAgainAfterAMoveDoNotEndTheirOwnAlarm) {
  Give(5, 97);
  Give(5, 70);
  const std::string id = bed().Acknowledge(ward_.Shown(kDesaturation).id(), "sam").value().id();
  other_.ward.Learn(bed().state());
  v1::Hello hello = TestWard::Hello("a");
  hello.mutable_origin()->set_seconds(absl::ToUnixSeconds(edge_.lease.origin));
  ASSERT_TRUE(Bedside(other_, hello).Give(5, 97).ok());
  EXPECT_EQ(other_.Shown(kDesaturation).id(), id);
}

TEST_F(BedTest, ADelayGoesOnFromTheWarmUpAfterAMove) {
  Give(10, 84);
  other_.ward.Learn(bed().state());
  v1::Hello hello = TestWard::Hello("a");
  hello.mutable_origin()->set_seconds(absl::ToUnixSeconds(edge_.lease.origin));
  Bedside moved(other_, hello);
  for (int times = 0; times < 2; ++times) {
    for (int64_t second = 1; second <= 8; ++second) {
      const oximetry::Reading reading{second, 84, 70, 2, 90, oximetry::Status::kOk};
      moved.bed->OnWarmUp(moved.lease, {&reading, 1});
    }
  }
  moved.second = 8;
  ASSERT_TRUE(moved.Give(6, 84).ok());
  EXPECT_EQ(other_.Shown(v1::ALARM_KIND_SPO2_LOW).id(), "");
  ASSERT_TRUE(moved.Give(1, 84).ok());
  EXPECT_NE(other_.Shown(v1::ALARM_KIND_SPO2_LOW).id(), "");
}

TEST_F(BedTest, AnEdgeWithNoSamplesDoesNotKeepTakingTheBed) {
  ward_.Pass(6);
  const Bedside spare(ward_, TestWard::Hello("b"));
  ASSERT_TRUE(bed().Connect(TestWard::Hello("a")).ok());
  ward_.Pass(6);
  Bedside back(ward_, TestWard::Hello("b"));
  EXPECT_TRUE(absl::IsAlreadyExists(bed().Connect(TestWard::Hello("a")).status()));
  EXPECT_TRUE(back.Give(2, 97).ok());
}

TEST_F(BedTest, AStayIsBoundedByTheLabelsOfAStreamThatASlowClockDated) {
  Give(5, 97);
  ward_.wall_at_zero += absl::Hours(1);
  Give(5, 97);
  ASSERT_TRUE(bed().Discharge("kim").ok());
  EXPECT_EQ(ward_.Shown().stay().start().seconds(), TestWard::kStartS + 11);
  EXPECT_EQ(Bedside(ward_, TestWard::Hello("a", "next")).lease.origin, ward_.around.wall_now());
  EXPECT_EQ(PresentOf(bed().state(), ward_.around.wall_now()), ward_.around.wall_now());
}

TEST_F(BedTest, AnEditOnAProcessorThatNeverKnewThePatientDoesNotUndoTheAdmission) {
  v1::Patient patient;
  patient.set_id("1");
  ASSERT_TRUE(bed().Admit(patient, v1::PROFILE_UNSPECIFIED, "sam").ok());
  other_.Pass(60);
  Bedside moved(other_, TestWard::Hello("a"));
  SetLowLimit(*moved.bed, 91);
  other_.ward.Learn(bed().state());
  EXPECT_EQ(other_.Shown().stay().patient().id(), "1");
  EXPECT_EQ(other_.Shown().settings().spo2_low_limit(), 91);
}

TEST_F(BedTest, AnAlarmsStepsAfterAMoveComeAfterThoseThatTheDatabaseMissed) {
  Give(5, 70);
  other_.ward.Learn(bed().state());
  const v1::Alarm missed = bed().Acknowledge(ward_.Shown(kDesaturation).id(), "sam").value();
  const Bedside moved(other_, TestWard::Hello("a"));
  EXPECT_GT(moved.bed->Acknowledge(missed.id(), "kim").value().revision(), missed.revision());
}

TEST_F(BedTest, AnAcknowledgementJustBeforeAMoveFollowsTheBed) {
  Give(5, 70);
  other_.Pass(6);
  other_.ward.Learn(bed().state());
  ASSERT_TRUE(bed().Acknowledge(ward_.Shown(kDesaturation).id(), "sam").ok());
  Bedside moved(other_, TestWard::Hello("a"));
  other_.ward.Learn(bed().state());
  ASSERT_TRUE(moved.Give(100, 70).ok());
  EXPECT_EQ(other_.Shown(kDesaturation).state(), v1::ALARM_STATE_ACKNOWLEDGED);
  ASSERT_TRUE(moved.Give(21, 70).ok());
  EXPECT_EQ(other_.Shown(kDesaturation).state(), v1::ALARM_STATE_RAISED);
}

class BedMovedBeforeItsAlarmWasRead : public BedTest {
 protected:
  // Returns the id of the first processor's alarm, which is acknowledged.
  std::string RaiseOnBoth(int good_seconds_between) {
    Give(5, 97);
    other_.Pass(5);
    other_.ward.Learn(bed().state());
    Give(5, 70);
    const std::string first = ward_.Shown(kDesaturation).id();
    EXPECT_TRUE(bed().Acknowledge(first, "sam").ok());
    Bedside moved(other_, TestWard::Hello("a"));
    EXPECT_TRUE(moved.Give(5 + good_seconds_between, 97).ok());
    EXPECT_TRUE(moved.Give(5, 70).ok());
    own_ = other_.Shown(kDesaturation).id();
    EXPECT_NE(own_, "");
    EXPECT_NE(own_, first);
    other_.ward.Learn(bed().state());
    EXPECT_TRUE(moved.Give(5, 70).ok());
    EXPECT_EQ(moved.bed->state().watch().alarms().size(), 1);
    return first;
  }

  std::string own_;
};

TEST_F(BedMovedBeforeItsAlarmWasRead, TheFirstAlarmReplacesItsRepeat) {
  const std::string first = RaiseOnBoth(0);
  EXPECT_EQ(other_.Shown(kDesaturation).id(), first);
  EXPECT_EQ(other_.Shown(kDesaturation).state(), v1::ALARM_STATE_ACKNOWLEDGED);
}

TEST_F(BedMovedBeforeItsAlarmWasRead, ItsAcknowledgementDoesNotSilenceALaterEpisode) {
  RaiseOnBoth(30);
  EXPECT_EQ(other_.Shown(kDesaturation).id(), own_);
  EXPECT_EQ(other_.Shown(kDesaturation).state(), v1::ALARM_STATE_RAISED);
}

TEST_F(BedTest, NewStreamFollowsTheOldEvenIfTheClockWasSetBack) {
  Give(10, 97);
  ward_.wall_at_zero -= absl::Hours(1);
  EXPECT_EQ(Bedside(ward_, TestWard::Hello("a", "next")).lease.origin,
            absl::FromUnixSeconds(TestWard::kStartS + 10));
}

TEST_F(BedTest, FastReplayDoesNotPushARealPatientIntoTheFuture) {
  v1::Hello replay = TestWard::Hello("a", "replay");
  replay.set_source(v1::SOURCE_REPLAY);
  Bedside fast(ward_, replay);
  fast.second = 5000;
  ASSERT_TRUE(fast.Give(1, 97).ok());
  replay.set_stream_id("second-replay");
  EXPECT_EQ(Bedside(ward_, replay).lease.origin, absl::FromUnixSeconds(TestWard::kStartS + 5001));
  EXPECT_EQ(Bedside(ward_, TestWard::Hello("a", "real")).lease.origin, ward_.around.wall_now());
}

TEST_F(BedTest, DischargeEndsTheStayItsAlarmsAndItsSettingsAndAllIsAudited) {
  v1::Patient patient;
  patient.set_name("A. Patient");
  ASSERT_TRUE(bed().Admit(patient, v1::PROFILE_UNSPECIFIED, "sam").ok());
  EXPECT_TRUE(absl::IsFailedPrecondition(bed().Admit(patient, v1::PROFILE_ADULT, "sam")));
  SetLowLimit(bed(), 90);
  Give(5, 70);
  ASSERT_TRUE(bed().Discharge("kim").ok());

  EXPECT_THAT(ward_.Shown().alarms(), testing::IsEmpty());
  EXPECT_FALSE(ward_.Shown().stay().has_patient());
  EXPECT_GT(ward_.Shown().stay().start().seconds(), ward_.Shown().reading().time().seconds());
  EXPECT_EQ(ward_.Shown().settings().spo2_low_limit(), 88);
  std::vector<std::string> audit;
  for (const stored::Change& change : ward_.Unsent()) {
    const v1::AuditEntry& entry = change.audit().entry();
    if (!change.has_audit()) continue;
    audit.push_back(absl::StrCat(entry.actor(), " ", entry.action(), " ", entry.old_value(), ">",
                                 entry.new_value()));
  }
  EXPECT_THAT(audit, ElementsAre("sam admit >", "sam settings 88>90", "kim discharge >",
                                 "kim settings 90>88"));
}

TEST_F(BedTest, AnotherProcessorCarriesOnWithTheSameAlarmAndItsPause) {
  Give(5, 70);
  const v1::Alarm acknowledged = bed().Acknowledge(ward_.Shown(kDesaturation).id(), "sam").value();
  other_.Pass(5 + 100);
  other_.ward.Learn(bed().state());
  Bedside moved(other_, TestWard::Hello("a"));
  EXPECT_EQ(other_.Shown(kDesaturation).DebugString(), acknowledged.DebugString());
  ASSERT_TRUE(moved.Give(21, 70).ok());
  EXPECT_EQ(other_.Shown(kDesaturation).state(), v1::ALARM_STATE_RAISED);
  EXPECT_EQ(other_.Shown(kDesaturation).id(), acknowledged.id());

  ward_.ward.Learn(moved.bed->state());
  EXPECT_EQ(ward_.feed.FindBed("icu/1"), std::nullopt);
  EXPECT_TRUE(absl::IsFailedPrecondition(ward_.ward.Find("icu/1").status()));
}

TEST_F(BedTest, WhatTheOldProcessorAloneKnewIsHandedOver) {
  other_.Pass(1);
  Bedside moved(other_, TestWard::Hello("a"));
  SetLowLimit(bed(), 91);
  Give(5, 70);
  ward_.Pass(5);
  const std::string desaturation = ward_.Shown(kDesaturation).id();
  const std::string offline = ward_.Shown(kOffline).id();

  ward_.ward.Learn(moved.bed->state());
  stored::BedState row = moved.bed->state();
  v1::Alarm last_offline;
  for (const stored::Change& change : ward_.Unsent()) {
    if (change.has_bed()) *row.mutable_care() = change.bed().care();
    if (change.alarm().id() == offline) last_offline = change.alarm();
  }
  other_.ward.Learn(row);
  EXPECT_EQ(other_.Shown(kDesaturation).id(), desaturation);
  EXPECT_EQ(other_.Shown().settings().spo2_low_limit(), 91);
  EXPECT_EQ(last_offline.state(), v1::ALARM_STATE_CLEARED);
}

TEST_F(BedTest, ABedThatComesStraightBackStillHasWhatWasBeingHandedOver) {
  other_.Pass(1);
  Bedside moved(other_, TestWard::Hello("a"));
  SetLowLimit(bed(), 91);
  Give(5, 70);
  const std::string desaturation = ward_.Shown(kDesaturation).id();
  ward_.ward.Learn(moved.bed->state());
  ward_.ward.Learn(moved.bed->state());

  const Bedside back(ward_, TestWard::Hello("a"));
  EXPECT_EQ(ward_.Shown(kDesaturation).id(), desaturation);
  EXPECT_EQ(ward_.Shown().settings().spo2_low_limit(), 91);
}

TEST_F(BedTest, AHandedOverAlarmThatEndedLongAgoDoesNotComeBackAtTheNextMove) {
  other_.Pass(1);
  Bedside moved(other_, TestWard::Hello("a"));
  Give(5, 70);
  ward_.ward.Learn(moved.bed->state());
  const stored::Care stored_care = bed().state().care();
  const auto row = [&] {
    stored::BedState state = moved.bed->state();
    *state.mutable_care() = stored_care;
    return state;
  };
  other_.ward.Learn(row());
  ASSERT_TRUE(moved.bed->Acknowledge(other_.Shown(kDesaturation).id(), "sam").ok());
  for (int silences = 0; silences < 40; ++silences) {
    other_.Pass(6);
    ASSERT_TRUE(moved.Give(15, 97).ok());
  }
  ASSERT_THAT(other_.Shown().alarms(), testing::IsEmpty());

  ward_.ward.Learn(row());
  const Bedside back(ward_, TestWard::Hello("a"));
  EXPECT_THAT(ward_.Shown().alarms(), testing::IsEmpty());
}

TEST_F(BedTest, ADischargedPatientsAlarmIsNotHandedOverToTheNextStay) {
  Give(5, 70);
  other_.Pass(60);
  Bedside moved(other_, TestWard::Hello("a"));
  ASSERT_TRUE(moved.bed->Discharge("sam").ok());
  ward_.ward.Learn(moved.bed->state());
  EXPECT_THAT(bed().state().care().handed_over(), testing::IsEmpty());
}

TEST_F(BedTest, AnAdmissionElsewhereDoesNotStopAnAlarmBeingHandedOver) {
  Give(5, 70);
  other_.Pass(60);
  Bedside moved(other_, TestWard::Hello("a"));
  v1::Patient patient;
  patient.set_id("1");
  ASSERT_TRUE(moved.bed->Admit(patient, v1::PROFILE_UNSPECIFIED, "sam").ok());
  ward_.ward.Learn(moved.bed->state());
  EXPECT_EQ(bed().state().care().handed_over_size(), 1);
}

TEST_F(BedTest, AnAlarmThatWasClearedHereIsNotBroughtBackByAnOlderRow) {
  Give(5, 70);
  const stored::BedState older = bed().state();
  other_.ward.Learn(older);
  Bedside moved(other_, TestWard::Hello("a"));
  ASSERT_TRUE(moved.bed->Acknowledge(other_.Shown(kDesaturation).id(), "sam").ok());
  ASSERT_TRUE(moved.Give(15, 97).ok());
  other_.ward.Learn(older);
  EXPECT_THAT(other_.Shown().alarms(), testing::IsEmpty());
}

TEST_F(BedTest, AProcessorThatOnlySeemedDeadKeepsItsStreamingBed) {
  Give(2, 97);
  stored::BedState adopted = bed().state();
  adopted.set_owner("another");
  ward_.ward.Learn(adopted);
  Give(1, 97);
  EXPECT_GT(ward_.Shown().claim(), adopted.watch().claim());
}

TEST_F(BedTest, BedsBeyondTheLimitAreRefused) {
  EXPECT_TRUE(ward_.ward.Claim("icu/2", "b").ok());
  EXPECT_TRUE(ward_.ward.Claim("icu/3", "c").ok());
  EXPECT_TRUE(absl::IsResourceExhausted(ward_.ward.Claim("icu/4", "d").status()));
}

TEST(SystemFaults, EscalateAndEndWithTheirCause) {
  TestWard ward;
  ASSERT_TRUE(ward.faults.Report("hl7", "away").ok());
  ward.Pass(60);
  const v1::ListBedsResponse shown = ward.feed.ListBeds({});
  ASSERT_EQ(shown.system_alarms_size(), 1);
  EXPECT_EQ(shown.system_alarms(0).state(), v1::ALARM_STATE_ESCALATED);
  EXPECT_EQ(shown.system_alarms(0).message(), "away");
  ASSERT_TRUE(ward.faults.Report("hl7", "").ok());
  EXPECT_EQ(ward.feed.ListBeds({}).system_alarms_size(), 0);
}

TEST(SystemFaults, SilenceOfASourceIsOneUntilSomebodyHasSeenIt) {
  TestWard ward;
  ASSERT_TRUE(ward.faults.Report("hl7", "", absl::Seconds(10)).ok());
  ward.Pass(9);
  EXPECT_EQ(ward.feed.ListBeds({}).system_alarms_size(), 0);
  ward.Pass(1);
  ASSERT_EQ(ward.feed.ListBeds({}).system_alarms_size(), 1);
  EXPECT_EQ(ward.faults.Acknowledge(ward.feed.ListBeds({}).system_alarms(0).id(), "sam")->state(),
            v1::ALARM_STATE_CLEARED);
}

TEST(SystemFaults, AreLimitedButTheDatabaseAlwaysHasRoom) {
  TestWard ward;
  for (size_t i = 0; i < SystemFaults::kMaxSources; ++i) {
    ASSERT_TRUE(ward.faults.Report(std::to_string(i), "away").ok());
  }
  EXPECT_TRUE(absl::IsResourceExhausted(ward.faults.Report("one-more", "away")));
  EXPECT_TRUE(ward.faults.Report(SystemFaults::kDatabase, "away").ok());
}

}  // namespace
}  // namespace oxiward::processor
