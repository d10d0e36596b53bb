#include "gateway/ward/merger.h"

#include <random>

#include <gmock/gmock.h>

#include "libs/alarms/lifecycle.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"

namespace oxiward::gateway {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

constexpr char kBed[] = "icu/1";
constexpr size_t kA = 0;
constexpr size_t kB = 1;

// Builds what a processor says about the one bed.
struct Word {
  Word& Bed(int64_t claim, bool connected = true, v1::Monitoring state = v1::MONITORING_ACTIVE) {
    v1::Bed& bed = *response.add_beds();
    bed.set_id(kBed);
    bed.set_claim(claim);
    bed.set_connected(connected);
    bed.set_monitoring(state);
    return *this;
  }
  Word& Spo2(float spo2) {
    v1::BedReading& item = *response.add_readings();
    item.set_bed(kBed);
    item.mutable_reading()->set_status(v1::READING_STATUS_OK);
    item.mutable_reading()->set_spo2(spo2);
    return *this;
  }
  // Its id is the kind's name.
  Word& Alarm(v1::AlarmKind kind, uint32_t revision = 1,
              v1::AlarmState state = v1::ALARM_STATE_RAISED) {
    v1::Alarm& alarm = *response.add_alarms();
    alarm.set_id(wire::Spell(kind));
    alarm.set_bed(kBed);
    alarm.set_kind(kind);
    alarm.set_technical(kind >= v1::ALARM_KIND_PROBE_OFF);
    alarm.set_priority(v1::ALARM_PRIORITY_HIGH);
    alarm.set_revision(revision);
    alarm.set_state(state);
    return *this;
  }
  Word& Desaturation(uint32_t revision = 1, v1::AlarmState state = v1::ALARM_STATE_RAISED) {
    return Alarm(v1::ALARM_KIND_DESATURATION, revision, state);
  }
  Word& Moved() {
    response.add_moved_beds(kBed);
    return *this;
  }

  v1::SubscribeResponse response;
};

class MergerTest : public ::testing::Test {
 protected:
  void Connect(size_t processor, const Word& word = {}) {
    merger.TakeSnapshot(processor, word.response, now);
  }
  void Say(size_t processor, const Word& word) { merger.TakeChange(processor, word.response, now); }
  // The live processors send their heartbeats.
  void Pass(absl::Duration time) {
    for (; time > absl::ZeroDuration(); time -= absl::Seconds(1)) {
      now = {now.moment + absl::Seconds(1), now.time + absl::Seconds(1)};
      for (const size_t processor : {kA, kB}) {
        if (merger.links()[processor].live) Say(processor, {});
      }
      merger.Tick(now);
    }
  }

  v1::Bed Bed() const { return feed.FindBed(kBed).value(); }
  static std::string Describe(const v1::Alarm& alarm) {
    return wire::Spell(alarm.kind()) + " " + wire::Spell(alarm.state());
  }
  std::vector<std::string> Alarms() const {
    const v1::Bed bed = Bed();
    std::vector<std::string> alarms;
    std::transform(bed.alarms().begin(), bed.alarms().end(), std::back_inserter(alarms), Describe);
    return alarms;
  }
  // What the subscriber has been sent since the last call.
  std::vector<std::string> Events() {
    std::vector<std::string> events;
    for (v1::SubscribeResponse update; subscription->Take(update).value(); update.Clear()) {
      for (const v1::Alarm& alarm : update.alarms()) {
        if (!alarm.bed().empty()) events.push_back(Describe(alarm));
        heard[alarm.id()] = alarm.state();
      }
    }
    return events;
  }
  std::string Acknowledge(const std::string& id) {
    return Describe(merger.Find(kBed)->Acknowledge(id, "nurse1", now).value());
  }
  void SetUp() override { Events(); }

  Now now{absl::Hours(1), absl::FromUnixSeconds(2'000'000'000)};
  feed::Feed feed;
  Merger merger{{"a:1", "b:1"}, feed, now};
  std::unique_ptr<feed::Subscription> subscription = feed.Subscribe({}, [] {});
  std::map<std::string, v1::AlarmState> heard;
};

TEST_F(MergerTest, BlanksAReadingAfterFiveSecondsThoughItsProcessorIsLive) {
  Connect(kA, Word().Bed(1).Spo2(97));
  Pass(absl::Seconds(4));
  EXPECT_EQ(Bed().reading().spo2(), 97);
  Pass(absl::Seconds(1));
  EXPECT_FALSE(Bed().reading().has_spo2());
  EXPECT_EQ(Bed().reading().status(), v1::READING_STATUS_OFFLINE);
}

TEST_F(MergerTest, BelievesTheConnectedProcessorAndThenTheGreaterClaim) {
  Connect(kA, Word().Bed(1).Spo2(91));
  Connect(kB, Word().Bed(2, /*connected=*/false).Spo2(92));
  EXPECT_EQ(Bed().reading().spo2(), 91);
  Say(kB, Word().Bed(2));
  Say(kA, Word().Spo2(93));
  EXPECT_EQ(Bed().reading().spo2(), 92);
  EXPECT_EQ(merger.Find(kBed)->Owner(), kB);
}

TEST_F(MergerTest, AProcessorThatIsNeverReachedIsAFaultThatEscalatesAndCanBePaused) {
  Connect(kA);
  Pass(absl::Seconds(4));
  EXPECT_THAT(feed.ListBeds({}).system_alarms(), IsEmpty());
  Pass(absl::Seconds(1));
  ASSERT_EQ(feed.ListBeds({}).system_alarms_size(), 1);
  const v1::Alarm fault = feed.ListBeds({}).system_alarms(0);
  EXPECT_THAT(fault.message(), HasSubstr("b:1"));
  Pass(alarms::kEscalateAfter);
  EXPECT_EQ(feed.FindAlarm(fault.id())->priority(), v1::ALARM_PRIORITY_HIGH);
  merger.Find("")->Acknowledge(fault.id(), "nurse1", now);
  EXPECT_EQ(feed.FindAlarm(fault.id())->acknowledged_by(), "nurse1");
  Pass(alarms::kPause);
  EXPECT_EQ(feed.FindAlarm(fault.id())->state(), v1::ALARM_STATE_RAISED);
  Connect(kB);
  EXPECT_THAT(feed.ListBeds({}).system_alarms(), IsEmpty());
}

TEST_F(MergerTest, ALostProcessorBlanksItsBedKeepsItsAlarmsAndAddsAFault) {
  Connect(kA, Word().Bed(1).Spo2(70).Desaturation());
  merger.Lose(kA, now);
  EXPECT_FALSE(Bed().reading().has_spo2());
  EXPECT_FALSE(Bed().connected());
  Pass(kSilence);
  EXPECT_THAT(Events(), ElementsAre("desaturation raised", "system_fault raised"));
  Connect(kA, Word().Bed(1).Spo2(71).Desaturation());
  EXPECT_THAT(Events(), ElementsAre("system_fault cleared"));
  EXPECT_EQ(Bed().reading().spo2(), 71);
}

TEST_F(MergerTest, ALostBedIsNoFaultWhileIdleButIsOnceItsStandbyEnds) {
  Connect(kA, Word().Bed(1, false, v1::MONITORING_IDLE));
  merger.Lose(kA, now);
  Pass(absl::Minutes(1));
  Word standby = Word().Bed(1, false, v1::MONITORING_STANDBY);
  *standby.response.mutable_beds(0)->mutable_standby_until() =
      wire::ToProto(now.time + absl::Minutes(1));
  Connect(kA, standby);
  merger.Lose(kA, now);
  Pass(absl::Seconds(59));
  EXPECT_THAT(Events(), IsEmpty());
  Pass(absl::Seconds(1));
  EXPECT_THAT(Events(), ElementsAre("system_fault raised"));
}

TEST_F(MergerTest, ALostProcessorsAlarmCanBePausedButNotEndedUntilAnotherHasTheBed) {
  Connect(kA, Word().Bed(1).Desaturation());
  EXPECT_EQ(merger.Find(kBed)->HolderOf("desaturation"), kA);
  merger.Lose(kA, now);
  EXPECT_EQ(merger.Find(kBed)->HolderOf("desaturation"), std::nullopt);
  EXPECT_EQ(Acknowledge("desaturation"), "desaturation acknowledged");
  EXPECT_FALSE(merger.Find(kBed)->LastReportOfSounding("desaturation"));
  Pass(alarms::kPause);
  EXPECT_EQ(merger.Find(kBed)->LastReportOfSounding("desaturation").value().revision(), 1);
  Connect(kB, Word().Bed(2).Spo2(98));
  EXPECT_THAT(Alarms(), ElementsAre("desaturation raised"));
  EXPECT_EQ(Acknowledge("desaturation"), "desaturation cleared");
  EXPECT_THAT(Alarms(), IsEmpty());
}

TEST_F(MergerTest, ShowsPhysiologicalAlarmsFromAllAndTechnicalOnesFromTheBelieved) {
  Connect(kA,
          Word().Bed(1).Desaturation(2, v1::ALARM_STATE_LATCHED).Alarm(v1::ALARM_KIND_PULSE_LOW));
  Say(kA, Word().Bed(1, false).Alarm(v1::ALARM_KIND_BED_OFFLINE));
  Events();
  Connect(kB, Word().Bed(2).Desaturation(1));
  EXPECT_THAT(Events(), ElementsAre("bed_offline cleared"));
  EXPECT_THAT(Alarms(), UnorderedElementsAre("desaturation latched", "pulse_low raised"));
}

TEST_F(MergerTest, AnAlarmMovesWithItsBedWithoutAnEvent) {
  Connect(kA, Word().Bed(1).Desaturation());
  Connect(kB);
  Events();
  Say(kA, Word().Moved());
  Say(kB, Word().Bed(2));
  Say(kB, Word().Desaturation());
  EXPECT_THAT(Events(), IsEmpty());
  EXPECT_EQ(merger.Find(kBed)->HolderOf("desaturation"), kB);
}

TEST_F(MergerTest, AnEndedAlarmDoesNotComeBackWithTheProcessorThatLeftIt) {
  Connect(kA, Word().Bed(1).Desaturation());
  merger.Lose(kA, now);
  Connect(kB, Word().Bed(2).Desaturation());
  Say(kB, Word().Desaturation(2, v1::ALARM_STATE_CLEARED));
  Connect(kA, Word().Bed(1).Desaturation());
  Say(kA, Word().Moved());
  EXPECT_THAT(Events(), ElementsAre("desaturation raised", "desaturation cleared"));
}

TEST_F(MergerTest, AnotherProcessorCannotEndTheBelievedOnesAlarm) {
  Connect(kA, Word().Bed(1, false).Desaturation());
  Connect(kB, Word().Bed(2).Desaturation());
  Say(kA, Word().Desaturation(2, v1::ALARM_STATE_CLEARED));
  EXPECT_THAT(Alarms(), ElementsAre("desaturation raised"));
}

TEST_F(MergerTest, AnAlarmLeftFromOneStayIsNotShownUnderTheNext) {
  Connect(kA, Word().Bed(1).Desaturation());
  merger.Lose(kA, now);
  Word next = Word().Bed(2);
  v1::Stay& stay = *next.response.mutable_beds(0)->mutable_stay();
  stay.set_id("next");
  Connect(kB, next);
  EXPECT_THAT(Alarms(), ElementsAre("desaturation raised"));
  *stay.mutable_start() = wire::ToProto(now.time);
  Say(kB, next);
  EXPECT_THAT(Alarms(), IsEmpty());
}

TEST_F(MergerTest, ABedThatNoProcessorReportsStaysAndAlarmsUntilAPersonReleasesIt) {
  Connect(kA, Word().Bed(1).Spo2(97));
  merger.Lose(kA, now);
  Pass(kSilence);
  Connect(kA);
  Pass(kSilence);
  EXPECT_THAT(Events(), ElementsAre("system_fault raised"));
  merger.Find(kBed)->Release();
  merger.Tick(now);
  EXPECT_THAT(Events(), ElementsAre("system_fault cleared"));
}

TEST_F(MergerTest, OnAnyTimelineAnUnwatchedBedAlarmsAndSubscribersKeepInStep) {
  std::mt19937 random(7);
  Connect(kA, Word().Bed(1));
  for (int step = 0; step < 3000; ++step) {
    const size_t processor = random() % 2;
    const auto kind = random() % 2 ? v1::ALARM_KIND_DESATURATION : v1::ALARM_KIND_PROBE_OFF;
    const auto state = static_cast<v1::AlarmState>(1 + random() % 5);
    const std::vector<Word> words = {Word().Bed(random() % 4, random() % 2).Spo2(97),
                                     Word().Moved(),
                                     Word().Bed(random() % 4).Alarm(kind, 1 + random() % 4, state)};
    const size_t choice = random() % 6;
    if (!merger.links()[processor].live) {
      if (choice < 2) Connect(processor, choice == 0 ? words[0] : Word());
    } else if (choice < words.size()) {
      Say(processor, words[choice]);
    } else if (choice == 3) {
      merger.Lose(processor, now);
    } else if (const v1::Bed bed = Bed(); choice == 4 && !bed.alarms().empty() &&
                                          !merger.Find(kBed)->HolderOf(bed.alarms(0).id())) {
      Acknowledge(bed.alarms(0).id());
    }
    if (random() % 4 == 0) {
      Pass(kSilence);
      const std::optional<size_t> owner = merger.Find(kBed)->Owner();
      const bool watched = owner && merger.links()[*owner].live;
      ASSERT_FALSE(Bed().reading().has_spo2()) << step;
      ASSERT_EQ(::testing::Value(Alarms(), ::testing::Contains(HasSubstr("system_fault"))),
                !watched)
          << step;
    }
    Events();
    for (const auto& [id, last] : heard) {
      const std::optional<v1::Alarm> shown = feed.FindAlarm(id);
      ASSERT_EQ(shown ? shown->state() : v1::ALARM_STATE_CLEARED, last) << step;
    }
    std::erase_if(heard, [](const auto& entry) { return entry.second == v1::ALARM_STATE_CLEARED; });
  }
}

}  // namespace
}  // namespace oxiward::gateway
