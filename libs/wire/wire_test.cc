#include <cmath>
#include <limits>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/wire/alarm.h"
#include "libs/wire/block.h"
#include "libs/wire/ids.h"
#include "libs/wire/names.h"
#include "libs/wire/reading.h"
#include "libs/wire/settings.h"
#include "libs/wire/time.h"

namespace oxiward::wire {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Names, LosePrefixAndCapitals) {
  EXPECT_EQ(Spell(v1::ALARM_KIND_SPO2_LOW), "spo2_low");
  EXPECT_EQ(Spell(v1::SensorRecord::FOREHEAD), "forehead");
  EXPECT_EQ(Spell(v1::REASON_UNSPECIFIED), "");
  EXPECT_EQ(Spell(static_cast<v1::AlarmKind>(99)), "unknown");
  EXPECT_EQ(Parse<v1::Profile>("Neonatal"), v1::PROFILE_NEONATAL);
  EXPECT_EQ(Parse<v1::Profile>("feline"), std::nullopt);
}

TEST(Names, OfStatusesAndReasonsAreThePipelines) {
  for (int i = v1::READING_STATUS_OK; i <= v1::READING_STATUS_NO_DATA; ++i) {
    EXPECT_EQ(Spell(static_cast<v1::ReadingStatus>(i)), Name(static_cast<oximetry::Status>(i)));
  }
  for (int i = 0; i <= v1::Reason_MAX; ++i) {
    EXPECT_EQ(Spell(static_cast<v1::Reason>(i)), Name(static_cast<oximetry::Reason>(i)));
  }
}

TEST(BedId, IsAUnitAndABed) {
  for (const char* id : {"icu/4", "3-West/bay_2.a"}) EXPECT_TRUE(CheckBedId(id).ok()) << id;
  for (const char* id : {"", "icu", "icu/", "/4", "a/b/c", "../x", "icu/4\n", "icu/=1", "i c/4"}) {
    EXPECT_THAT(std::string(CheckBedId(id).message()), HasSubstr("unit/bed")) << id;
  }
  EXPECT_TRUE(CheckBedId("icu/" + std::string(32, 'a')).ok());
  EXPECT_FALSE(CheckBedId("icu/" + std::string(33, 'a')).ok());
  EXPECT_EQ(UnitOf("icu/4"), "icu");
}

TEST(Time, RoundTripsAndClamps) {
  const absl::Time time = absl::FromUnixMicros(-1'500'000);
  EXPECT_EQ(FromProto(ToProto(time)), time);
  EXPECT_EQ(ToProto(time).nanos(), 500'000'000);
  EXPECT_EQ(FromProto(ToProto(absl::Milliseconds(-1500))), absl::Milliseconds(-1500));
  google::protobuf::Timestamp huge;
  huge.set_seconds(std::numeric_limits<int64_t>::max());
  EXPECT_EQ(absl::UTCTimeZone().At(FromProto(huge)).cs.year(), 9999);
}

TEST(Reading, RoundTripsWithItsLabel) {
  oximetry::Reading reading{5, 97.5F, 61.2F, 1.25F, 88, oximetry::Status::kOk};
  const oximetry::Reading back = FromProto(ToProto(reading, absl::FromUnixSeconds(1000)));
  reading.second = 1005;
  EXPECT_EQ(back, reading);
}

TEST(Settings, RoundTripForEveryProfile) {
  for (int i = v1::PROFILE_ADULT; i <= v1::Profile_MAX; ++i) {
    const alarms::Settings settings = alarms::DefaultSettings(static_cast<alarms::Profile>(i));
    EXPECT_EQ(Apply(ToProto(settings)).value(), settings);
  }
}

TEST(Settings, KeepWhatAChangeLeavesOutUnlessTheProfileChanges) {
  const alarms::Settings base{.pulse_high_limit_bpm = 133};
  v1::Settings change;
  change.set_spo2_low_limit(90);
  EXPECT_EQ(Apply(change, base)->pulse_high_limit_bpm, 133);
  change.set_profile(v1::PROFILE_NEONATAL);
  EXPECT_EQ(Apply(change, base)->spo2_high_limit_pct, 95);
  EXPECT_NE(Apply(change, base)->pulse_high_limit_bpm, 133);
  EXPECT_EQ(Apply(change, base)->spo2_low_limit_pct, 90);
}

TEST(Settings, ThatMakeNoSenseAreRefused) {
  v1::Settings change;
  change.set_spo2_low_limit(NAN);
  EXPECT_FALSE(Apply(change).ok());
  change.Clear();
  change.set_spo2_delay_s(std::numeric_limits<uint32_t>::max());
  EXPECT_FALSE(Apply(change).ok());
}

TEST(Alarm, RoundTripsAndKeepsItsOnset) {
  alarms::Alarm alarm{.kind = alarms::Kind::kSpo2Low, .value = 85, .limit = 88};
  v1::Alarm proto;
  WriteEvent(alarm, absl::FromUnixSeconds(10), proto);
  alarm.state = alarms::State::kEscalated;
  alarm.revision = 2;
  WriteEvent(alarm, absl::FromUnixSeconds(70), proto);
  EXPECT_EQ(proto.onset().seconds(), 10);
  EXPECT_EQ(proto.time().seconds(), 70);
  ASSERT_TRUE(IsKnown(proto));
  EXPECT_EQ(FromProto(proto, alarm.since), alarm);
}

class BlockTest : public testing::Test {
 protected:
  BlockTest() {
    record_.add_channels()->set_name("red");
    record_.add_channels()->set_name("ir");
    record_.set_full_scale(1000);
    PackBlock({7, {{{1, 2}, 1}, {{3, 4}, 2}}}, record_, block_);
  }

  std::string Refusal(double rate_hz = 100) {
    return std::string(UnpackBlock(block_, record_, rate_hz, samples_).message());
  }

  void Resize(int length) {
    for (auto& channel : *block_.mutable_channels()) channel.mutable_values()->Resize(length, 1);
  }

  v1::SensorRecord record_;
  v1::Block block_;
  oximetry::Samples samples_;
};

TEST(JoinBlocks, JoinsOnlyWhatRunsOnUnchangedAndFits) {
  const auto make = [](uint64_t sequence, float gain = 0) {
    v1::Block block;
    block.set_sequence(sequence);
    block.set_first_index(25 * sequence);
    block.add_channels()->set_gain(gain);
    block.mutable_channels(0)->mutable_values()->Resize(25, static_cast<float>(sequence));
    return block;
  };
  v1::Block block = make(1);
  EXPECT_FALSE(JoinBlocks(make(3), 62.5, block));
  EXPECT_FALSE(JoinBlocks(make(2, /*gain=*/2), 62.5, block));
  for (uint64_t next = 2; next <= 11; ++next) {
    EXPECT_EQ(JoinBlocks(make(next), 62.5, block), next <= 10);
  }
  EXPECT_EQ(block.sequence(), 10);
  EXPECT_EQ(block.first_index(), 25);
  ASSERT_EQ(block.channels(0).values_size(), 250);
  EXPECT_EQ(block.channels(0).values(249), 10);
}

TEST_F(BlockTest, ChannelsAreMatchedByName) {
  block_.mutable_channels()->SwapElements(0, 1);
  ASSERT_EQ(Refusal(), "");
  EXPECT_EQ(samples_.first_index, 7);
  EXPECT_THAT(samples_.channels[0].values, ElementsAre(1, 2));
  EXPECT_EQ(samples_.channels[0].gain, 1);
  EXPECT_EQ(samples_.channels[1].gain, 2);
}

TEST_F(BlockTest, WrongChannelsAreNamed) {
  block_.mutable_channels(1)->set_name("green");
  EXPECT_THAT(Refusal(), HasSubstr("unknown channel \"green\""));
  block_.mutable_channels(1)->set_name("red");
  EXPECT_THAT(Refusal(), HasSubstr("red comes twice"));
  block_.mutable_channels()->RemoveLast();
  EXPECT_THAT(Refusal(), HasSubstr("ir is missing"));
}

TEST_F(BlockTest, UnevenChannelsAreRefused) {
  block_.mutable_channels(1)->add_values(5);
  EXPECT_THAT(Refusal(), HasSubstr("uneven"));
}

TEST_F(BlockTest, SizeIsLimitedInSecondsAndInSamples) {
  Resize(400);
  EXPECT_EQ(Refusal(), "");
  Resize(401);
  EXPECT_THAT(Refusal(), HasSubstr("too large"));
  Resize(1000);
  EXPECT_EQ(Refusal(1000), "");
  Resize(1001);
  EXPECT_THAT(Refusal(1000), HasSubstr("too large"));
  Resize(0);
  EXPECT_THAT(Refusal(), HasSubstr("no samples"));
}

TEST_F(BlockTest, ImpossibleNumbersAreRefused) {
  v1::ChannelSamples& red = *block_.mutable_channels(0);
  for (const float value : {NAN, INFINITY}) {
    red.set_values(0, value);
    EXPECT_THAT(Refusal(), HasSubstr("not a finite number"));
  }
  red.set_values(0, 1001);
  EXPECT_THAT(Refusal(), HasSubstr("full_scale"));
  red.set_values(0, 1000);
  for (const float gain : {NAN, -1.0F, 1e-30F}) {
    red.set_gain(gain);
    EXPECT_THAT(Refusal(), HasSubstr("gain"));
  }
  red.set_gain(1);
  block_.set_first_index(std::numeric_limits<uint64_t>::max());
  EXPECT_THAT(Refusal(), HasSubstr("first_index"));
}

}  // namespace
}  // namespace oxiward::wire
