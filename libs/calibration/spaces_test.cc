#include "libs/calibration/spaces.h"

#include <array>
#include <random>

#include <gmock/gmock.h>

#include "libs/oximetry/ratio_spaces.h"
#include "libs/sensor/probe_spaces.h"
#include "tests/support/status_matchers.h"

namespace oxiward::calibration {
namespace {

// Published ranges of an eight-wavelength sensor's ratios.
struct Ranges {
  uint32_t nm;
  double on_min, on_max, off_min, off_max;
};
constexpr std::array<Ranges, 8> kPublished = {{{610, 1.4435, 4.0622, 0.6942, 1.0491},
                                               {620, 1.2403, 4.0185, 0.4748, 1.7501},
                                               {630, 1.3010, 3.5852, 0.6163, 1.2234},
                                               {660, 0.9876, 1.7902, 0.8003, 1.0785},
                                               {700, 1, 1, 1, 1},
                                               {730, 0.8922, 1.1529, 0.6699, 1.3123},
                                               {800, 0.9316, 2.0712, 0.6623, 1.4723},
                                               {905, 0.9893, 2.5688, 0.8293, 1.1305}}};

v1::SensorRecord EightWavelengths() {
  v1::SensorRecord record;
  for (const Ranges& ranges : kPublished) {
    v1::SensorRecord::Channel& channel = *record.add_channels();
    channel.set_name(ranges.nm == 660   ? "red"
                     : ranges.nm == 905 ? "ir"
                                        : std::to_string(ranges.nm));
    channel.set_wavelength_nm(ranges.nm);
  }
  return record;
}

Examples FillPublished(uint32_t seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> share;
  Examples examples{std::vector<Modulations>(500), std::vector<Modulations>(500)};
  for (size_t i = 0; i < examples.on.size(); ++i) {
    for (const Ranges& ranges : kPublished) {
      examples.on[i].push_back(2 * std::lerp(ranges.on_min, ranges.on_max, share(random)));
      examples.off[i].push_back(std::lerp(ranges.off_min, ranges.off_max, share(random)) / 5);
    }
  }
  return examples;
}

TEST(LearnSpaces, BestPairOfThePublishedRangesIs610And630) {
  const v1::SensorRecord record = EightWavelengths();
  const LearnedSpaces learned = LearnSpaces(record, 700, FillPublished(1)).value();
  EXPECT_EQ(WavelengthsOf(record, learned.ranked[0][0]), "610");
  EXPECT_EQ(WavelengthsOf(record, learned.chosen), "610 + 630");
  EXPECT_TRUE(learned.unsafe.ok());
}

TEST(LearnSpaces, SpacesSortNewExamples) {
  v1::SensorRecord record = EightWavelengths();
  *record.mutable_probe_spaces() = LearnSpaces(record, 700, FillPublished(1)).value().spaces;
  const oximetry::RatioSpaces spaces = sensor::ToSpaces(record).value();
  const auto locate = [&](const Modulations& second) {
    return oximetry::Locate(spaces, std::vector<float>(second.begin(), second.end()));
  };
  const Examples fresh = FillPublished(2);
  for (const Modulations& second : fresh.on) ASSERT_EQ(locate(second), oximetry::Space::kOn);
  for (const Modulations& second : fresh.off) ASSERT_EQ(locate(second), oximetry::Space::kOff);
}

TEST(LearnSpaces, OffSpaceReachesBeyondAFewAlikeExamples) {
  const Examples all = FillPublished(1);
  const Examples few{std::vector(20, Modulations{3.4, 2.2, 2.3, 1.3, 1, 1, 1.2, 1.3}),
                     std::vector(20, Modulations{0.9, 1.3, 0.9, 0.9, 1, 1, 1.2, 0.9})};
  v1::SensorRecord record = EightWavelengths();
  *record.mutable_probe_spaces() = LearnSpaces(record, 700, few).value().spaces;
  const oximetry::RatioSpaces spaces = sensor::ToSpaces(record).value();
  const auto is_off = [&](const Modulations& second) {
    return oximetry::Locate(spaces, std::vector<float>(second.begin(), second.end())) ==
           oximetry::Space::kOff;
  };
  EXPECT_GT(std::count_if(all.off.begin(), all.off.end(), is_off), 400);
  EXPECT_EQ(std::count_if(all.on.begin(), all.on.end(), is_off), 0);
}

TEST(LearnSpaces, SpacesThatWouldCallAPatientOffAreNotOffered) {
  const Examples same{FillPublished(1).on, FillPublished(2).on};
  EXPECT_THAT(LearnSpaces(EightWavelengths(), 700, same).value().unsafe,
              test::IsRefusal("look off"));
}

TEST(LearnSpaces, NeverRestsOnRedAndIrAlone) {
  v1::SensorRecord record = EightWavelengths();
  const LearnedSpaces learned = LearnSpaces(record, 905, FillPublished(1)).value();
  for (const Subset& one : learned.ranked[0]) EXPECT_NE(WavelengthsOf(record, one), "660");
  record.mutable_channels()->DeleteSubrange(2, 6);
  EXPECT_THAT(LearnSpaces(record, 610, {}), test::IsRefusal("three or more"));
}

}  // namespace
}  // namespace oxiward::calibration
