#include "libs/alarms/kinds.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/wire/names.h"
#include "oxiward/v1/alarm.pb.h"

namespace oxiward::alarms {
namespace {

TEST(Kinds, EveryKindInTheProtocolHasARow) {
  const google::protobuf::EnumDescriptor& type = *v1::AlarmKind_descriptor();
  ASSERT_EQ(type.value_count(), kKinds.size() + 1);
  for (int i = 1; i < type.value_count(); ++i) {
    const int number = type.value(i)->number();
    const auto kind = static_cast<Kind>(number);
    EXPECT_EQ(RowOf(kind).kind, kind);
    EXPECT_EQ(Name(kind), wire::SpellEnum(type, number));
  }
}

TEST(Kinds, StatesAndPrioritiesAreSpelledAsInTheProtocol) {
  for (int i = 1; i <= v1::AlarmState_MAX; ++i) {
    EXPECT_EQ(Name(static_cast<State>(i)), wire::Spell(static_cast<v1::AlarmState>(i)));
  }
  for (int i = 1; i <= v1::AlarmPriority_MAX; ++i) {
    EXPECT_EQ(Name(static_cast<Priority>(i)), wire::Spell(static_cast<v1::AlarmPriority>(i)));
  }
}

TEST(Message, NeverRoundsAValueOntoItsLimit) {
  EXPECT_EQ(Message({.kind = Kind::kSpo2Low, .value = 87.6, .limit = 88}),
            "SpO2 low: down to 87 % (limit 88).");
  EXPECT_EQ(Message({.kind = Kind::kPulseHigh, .value = 140.2, .limit = 140}),
            "Pulse high: up to 141 bpm (limit 140).");
}

TEST(Message, OfProbeOffSaysWhyAndWhatToDo) {
  EXPECT_THAT(Message({.kind = Kind::kProbeOff, .reason = oximetry::Reason::kNoLight}),
              testing::EndsWith(std::string(oximetry::Advice(oximetry::Reason::kNoLight))));
  EXPECT_EQ(Message({.kind = Kind::kProbeOff}), "Sensor off. Put it back on the patient.");
}

}  // namespace
}  // namespace oxiward::alarms
