#include "services/exporter/intake.h"

#include <algorithm>
#include <array>
#include <random>
#include <set>
#include <string>
#include <vector>

#include <absl/strings/str_split.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/temp_dir.h"

namespace oxiward::exporter {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

v1::Alarm Event(const std::string& id, int revision, v1::AlarmState state,
                const std::string& bed = "icu/3") {
  v1::Alarm event;
  event.set_id(id);
  event.set_revision(revision);
  event.set_state(state);
  event.set_bed(bed);
  event.set_priority(state == v1::ALARM_STATE_ESCALATED ? v1::ALARM_PRIORITY_HIGH
                                                        : v1::ALARM_PRIORITY_MEDIUM);
  return event;
}

class IntakeTest : public testing::Test {
 protected:
  void Add(const v1::Alarm& event, bool simulated = false) {
    ASSERT_TRUE(intake_.AddEvent(event, {.simulated = simulated}, Intake::From::kLive).ok());
  }

  // Empties the outbox, giving "ID PHASE STATE" for an alarm and the location for a reading.
  std::vector<std::string> Drain(absl::Duration now = absl::ZeroDuration()) {
    std::vector<std::string> sent;
    while (const std::optional<Queued> next = outbox_->Next(now).value()) {
      const std::vector<std::string> lines = absl::StrSplit(next->message.text, '\r');
      const auto field = [&](int line, int number) {
        return std::vector<std::string>(absl::StrSplit(lines.at(line), '|')).at(number);
      };
      sent.push_back(next->alarm_id.empty()
                         ? field(2, 3)
                         : next->message.control_id + " " + field(6, 5) + " " + field(7, 5));
      outbox_->Remove(*next).IgnoreError();
    }
    return sent;
  }

  test::TempDir folder_;
  Metrics metrics_;
  std::unique_ptr<Outbox> outbox_ = Outbox::Open(folder_ / "outbox").value();
  Intake intake_{{.units = {"icu"}, .most_readings = 2}, *outbox_, metrics_};
};

TEST_F(IntakeTest, EachEventGoesOnceAndInOrderHoweverTheTwoSourcesInterleave) {
  const std::vector<v1::AlarmState> states = {
      v1::ALARM_STATE_RAISED,  v1::ALARM_STATE_ESCALATED, v1::ALARM_STATE_ACKNOWLEDGED,
      v1::ALARM_STATE_RAISED,  v1::ALARM_STATE_LATCHED,   v1::ALARM_STATE_RAISED,
      v1::ALARM_STATE_LATCHED, v1::ALARM_STATE_CLEARED};
  std::mt19937 random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const std::string id = std::to_string(trial);
    std::vector<int> sources(2 * states.size());
    std::fill_n(sources.begin(), states.size(), 1);
    std::shuffle(sources.begin(), sources.end(), random);
    std::array<int, 2> revisions = {};
    for (const int source : sources) {
      const int revision = ++revisions[source];
      Add(Event(id, revision, states[revision - 1]));
    }
    EXPECT_THAT(Drain(), ElementsAre(id + ".1 start active", id + ".2 escalate active",
                                     id + ".3 update active", id + ".4 continue active",
                                     id + ".5 end latched", id + ".6 start active",
                                     id + ".7 end latched", id + ".8 reset inactive"));
  }
}

TEST_F(IntakeTest, AnAlarmFirstSeenLateIsGivenItsStart) {
  Add(Event("a", 2, v1::ALARM_STATE_LATCHED));
  Add(Event("a", 1, v1::ALARM_STATE_RAISED));
  EXPECT_THAT(Drain(), ElementsAre("a.1 start active", "a.2 end latched"));
}

TEST_F(IntakeTest, AnAlarmFromABacklogIsNeverActive) {
  for (v1::Alarm event :
       {Event("a", 1, v1::ALARM_STATE_RAISED), Event("a", 2, v1::ALARM_STATE_CLEARED)}) {
    event.set_from_backlog(true);
    Add(event);
  }
  EXPECT_THAT(Drain(), ElementsAre("a.2 end inactive"));
}

TEST_F(IntakeTest, OtherUnitsAndSimulatedBedsAreLeftOut) {
  Add(Event("a", 1, v1::ALARM_STATE_RAISED, "icu2/1"));
  Add(Event("b", 1, v1::ALARM_STATE_RAISED), /*simulated=*/true);
  Add(Event("b", 2, v1::ALARM_STATE_CLEARED));
  EXPECT_THAT(Drain(), IsEmpty());
  EXPECT_EQ(metrics_.alarms.simulated.Value(), 2);
}

TEST_F(IntakeTest, AChangeOfSourceHidesNothingReal) {
  Add(Event("a", 1, v1::ALARM_STATE_RAISED));
  Add(Event("a", 2, v1::ALARM_STATE_CLEARED), /*simulated=*/true);
  Add(Event("b", 1, v1::ALARM_STATE_LATCHED), /*simulated=*/true);
  Add(Event("b", 2, v1::ALARM_STATE_RAISED));
  EXPECT_THAT(Drain(), ElementsAre("a.1 start active", "a.2 end inactive", "b.1 start active",
                                   "b.2 continue active"));
}

TEST_F(IntakeTest, ASystemFaultThatVanishedIsEnded) {
  v1::SubscribeResponse snapshot;
  Add(*snapshot.add_alarms() = Event("stays", 1, v1::ALARM_STATE_RAISED, ""));
  Add(Event("gone", 1, v1::ALARM_STATE_RAISED, ""));
  Add(Event("moved", 1, v1::ALARM_STATE_RAISED));
  Drain();
  ASSERT_TRUE(intake_.EndVanishedFaults(snapshot).ok());
  EXPECT_THAT(Drain(), ElementsAre("gone.2 end inactive"));
}

TEST_F(IntakeTest, ReadingsAreBoundedAndAlarmsGoFirst) {
  const std::vector<Beds::Latest> readings = {{{"icu/1"}}, {{"icu/2"}}, {{"icu/3"}}};
  ASSERT_TRUE(intake_.AddReadings(readings).ok());
  Add(Event("a", 1, v1::ALARM_STATE_RAISED));
  EXPECT_THAT(Drain(), ElementsAre("a.1 start active", "icu^^2", "icu^^3"));
  EXPECT_EQ(metrics_.readings.overflow.Value(), 1);
}

TEST_F(IntakeTest, AHeldMessageHoldsOnlyItsOwnAlarm) {
  Add(Event("a", 1, v1::ALARM_STATE_RAISED));
  ASSERT_TRUE(outbox_->Hold(*outbox_->Next({}).value(), absl::Seconds(5)).ok());
  Add(Event("a", 2, v1::ALARM_STATE_CLEARED));
  Add(Event("b", 1, v1::ALARM_STATE_RAISED));
  EXPECT_THAT(Drain(absl::Seconds(4)), ElementsAre("b.1 start active"));
  EXPECT_THAT(Drain(absl::Seconds(5)), ElementsAre("a.1 start active", "a.2 end inactive"));
}

TEST_F(IntakeTest, ProbesReachEveryOtherAlarmButNeverOutOfItsOrder) {
  for (const char* id : {"a", "b", "c"}) {
    Add(Event(id, 1, v1::ALARM_STATE_RAISED));
    Add(Event(id, 2, v1::ALARM_STATE_CLEARED));
  }
  const Queued stuck = *outbox_->Next({}).value();
  std::set<std::string> probes;
  for (int i = 0; i < 100; ++i) probes.insert(outbox_->AnyOther(stuck).value()->message.control_id);
  EXPECT_THAT(probes, ElementsAre("b.1", "c.1"));
}

v1::SubscribeResponse BedWith(const std::string& patient) {
  v1::SubscribeResponse response;
  v1::Bed& bed = *response.add_beds();
  bed.set_id("icu/3");
  bed.set_monitoring(v1::MONITORING_ACTIVE);
  bed.mutable_stay()->set_id("stay of " + patient);
  bed.mutable_stay()->mutable_patient()->set_id(patient);
  return response;
}

TEST(Beds, AReadingIsStaleAfterFiveSecondsAndNeverPassesToTheNextPatient) {
  Beds beds;
  v1::SubscribeResponse response = BedWith("ada");
  response.add_readings()->set_bed("icu/3");
  beds.Apply(response, true, absl::Seconds(10));
  EXPECT_TRUE(beds.Readings(absl::Seconds(14.9)).at(0).reading);
  EXPECT_FALSE(beds.Readings(absl::Seconds(15)).at(0).reading);
  beds.Apply(BedWith("bob"), false, absl::Seconds(11));
  EXPECT_FALSE(beds.Readings(absl::Seconds(11)).at(0).reading);
}

TEST(Beds, AnAlarmNamesThePatientOfItsOwnStayOrNobody) {
  Beds beds;
  v1::Alarm event = Event("a", 1, v1::ALARM_STATE_CLEARED);
  event.set_stay_id("stay of ada");
  beds.Apply(BedWith("ada"), true, {});
  beds.Apply(BedWith("bob"), true, {});
  EXPECT_EQ(beds.SubjectOf(event).patient.id(), "ada");
  beds.Apply(BedWith("cy"), false, {});
  EXPECT_EQ(beds.SubjectOf(event).patient.id(), "");
}

}  // namespace
}  // namespace oxiward::exporter
