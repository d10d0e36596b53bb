#include "libs/alarms/settings.h"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace oxiward::alarms {
namespace {

TEST(Settings, EveryProfileMakesSense) {
  for (const Profile profile : {Profile::kAdult, Profile::kPaediatric, Profile::kNeonatal}) {
    EXPECT_TRUE(Check(DefaultSettings(profile)).ok());
    EXPECT_EQ(DefaultSettings(profile).spo2_high_limit_pct, profile == Profile::kNeonatal ? 95 : 0);
  }
}

TEST(Settings, NonsenseIsRefusedByName) {
  const std::vector<std::pair<Settings, std::string>> cases = {
      {{.profile = Profile{}}, "profile"},
      {{.desaturation_limit_pct = 89}, "desaturation_limit"},
      {{.desaturation_limit_pct = 0}, "desaturation_limit"},
      {{.spo2_low_limit_pct = NAN}, "spo2_low_limit"},
      {{.spo2_low_limit_pct = 100}, "spo2_low_limit"},
      {{.spo2_high_limit_pct = 88}, "spo2_high_limit"},
      {{.pulse_low_limit_bpm = 0}, "pulse_low_limit"},
      {{.pulse_high_limit_bpm = 50}, "pulse_high_limit"},
      {{.pulse_high_limit_bpm = INFINITY}, "pulse_high_limit"},
      {{.desaturation_delay_s = 31}, "desaturation_delay_s"},
      {{.spo2_delay_s = 61}, "spo2_delay_s"},
      {{.pulse_delay_s = -1}, "pulse_delay_s"},
      {{.depth_time = 30}, "depth_time"},
      {{.dips_per_hour = 61}, "dips_per_hour"},
      {{.oximetry = {.averaging_s = 1}}, "averaging_s"},
      {{.oximetry = {.normal_floor_pct = 0}}, "normal_floor"},
      {{.oximetry = {.high_floor_pct = 2}}, "high_floor"},
  };
  for (const auto& [settings, name] : cases) {
    EXPECT_THAT(std::string(Check(settings).message()), testing::StartsWith(name));
  }
}

}  // namespace
}  // namespace oxiward::alarms
