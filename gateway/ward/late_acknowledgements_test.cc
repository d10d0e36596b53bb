#include "gateway/ward/late_acknowledgements.h"

#include <gtest/gtest.h>

#include "libs/alarms/lifecycle.h"

namespace oxiward::gateway {
namespace {

class LateAcknowledgementsTest : public ::testing::Test {
 protected:
  static v1::Alarm Event(uint32_t revision = 1, v1::AlarmState state = v1::ALARM_STATE_RAISED,
                         float value = 85) {
    v1::Alarm event;
    event.set_id("low");
    event.set_revision(revision);
    event.set_state(state);
    event.set_value(value);
    return event;
  }
  bool Hear(const v1::Alarm& event) {
    v1::SubscribeResponse word;
    *word.add_alarms() = event;
    return late.Hear(1, word);
  }
  bool PassesOn(const v1::Alarm& before, const v1::Alarm& after, absl::Duration wait = {}) {
    late.Add({.name = "nurse1"}, before, now);
    Hear(after);
    return late.TakeDue(now + wait).has_value();
  }

  const alarms::Moment now = absl::Hours(1);
  LateAcknowledgements late;
};

TEST_F(LateAcknowledgementsTest, TheLatestGoesOnceToTheProcessorThatReportsTheAlarm) {
  late.Add({.name = "nurse1"}, Event(), now);
  late.Add({.name = "nurse2"}, Event(), now);
  EXPECT_FALSE(late.TakeDue(now));
  EXPECT_TRUE(Hear(Event()));
  const LateAcknowledgements::Entry due = late.TakeDue(now).value();
  EXPECT_EQ(due.who.name, "nurse2");
  EXPECT_EQ(due.processor, 1);
  EXPECT_FALSE(Hear(Event()));
}

TEST_F(LateAcknowledgementsTest, LastsAsLongAsItsPause) {
  EXPECT_TRUE(PassesOn(Event(), Event(), alarms::kPause - absl::Seconds(1)));
  EXPECT_FALSE(PassesOn(Event(), Event(), alarms::kPause));
}

TEST_F(LateAcknowledgementsTest, OutlastsTheAlarmsOwnTimers) {
  EXPECT_TRUE(PassesOn(Event(), Event(2, v1::ALARM_STATE_ESCALATED)));
  EXPECT_TRUE(PassesOn(Event(2, v1::ALARM_STATE_ACKNOWLEDGED), Event(3)));
}

TEST_F(LateAcknowledgementsTest, NeverQuietsWhatThePersonHasNotSeen) {
  EXPECT_FALSE(PassesOn(Event(), Event(1, v1::ALARM_STATE_RAISED, 81)));
  EXPECT_FALSE(PassesOn(Event(), Event(2, v1::ALARM_STATE_LATCHED)));
  EXPECT_FALSE(PassesOn(Event(2, v1::ALARM_STATE_LATCHED), Event(3)));
  EXPECT_FALSE(PassesOn(Event(), Event(3)));
}

TEST_F(LateAcknowledgementsTest, DropsTheOldestWhenFull) {
  late.Add({}, Event(), now);
  v1::Alarm other = Event();
  for (size_t i = 0; i < LateAcknowledgements::kMost; ++i) {
    other.set_id(std::to_string(i));
    late.Add({}, other, now);
  }
  EXPECT_FALSE(Hear(Event()));
  EXPECT_TRUE(Hear(other));
}

}  // namespace
}  // namespace oxiward::gateway
