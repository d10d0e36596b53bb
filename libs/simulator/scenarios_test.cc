#include "libs/simulator/scenarios.h"

#include <map>
#include <set>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/alarms/monitor.h"
#include "libs/oximetry/pipeline.h"
#include "libs/simulator/simulator.h"

namespace oxiward::simulator {
namespace {

struct Played {
  std::set<std::string_view> raised;
  std::set<std::string_view> holding;  // At the end.
};

// Runs a scenario through the real pipeline and alarms.
Played Play(const Scenario& scenario, uint64_t seed, int seconds) {
  const Options options = {
      .seed = seed,
      .wavelengths = scenario.name.ends_with("nudged") ? Wavelengths::kEight : Wavelengths::kTwo};
  auto pipeline =
      oximetry::Pipeline::Create(SimulatedSensor(options.wavelengths), options.rate_hz, {});
  std::vector<oximetry::Reading> readings;
  const auto count = static_cast<size_t>(seconds * options.rate_hz);
  pipeline.value().Push(Simulator(scenario.timeline, options).Next(count), readings);

  alarms::Monitor monitor(alarms::DefaultSettings(
      scenario.name == "neonatal" ? alarms::Profile::kNeonatal : alarms::Profile::kAdult));
  alarms::Events events;
  for (const auto& reading : readings) {
    monitor.OnReading(reading, absl::Seconds(reading.second), events);
  }
  Played played;
  for (const alarms::Alarm& event : events) {
    played.raised.insert(Name(event.kind));
    if (monitor.Holds(event.kind)) played.holding.insert(Name(event.kind));
  }
  return played;
}

TEST(Scenarios, EachRaisesItsOwnAlarmsAndRecovers) {
  std::map<std::string_view, std::set<std::string_view>> expected = {
      {"desaturation", {"desaturation", "spo2_low"}},
      {"hypoxia", {"spo2_low"}},
      {"bradycardia", {"pulse_low"}},
      {"tachycardia", {"pulse_high"}},
      {"pulse-stops", {"pulse_lost"}}};
  for (const Scenario& scenario : Scenarios()) {
    if (scenario.name.starts_with("probe-off")) expected[scenario.name] = {"probe_off"};
    for (uint64_t seed = 1; seed <= 5; ++seed) {
      const Played played = Play(scenario, seed, 150);
      EXPECT_EQ(played.raised, expected[scenario.name]) << scenario.name << ", seed " << seed;
      EXPECT_THAT(played.holding, testing::IsEmpty()) << scenario.name << ", seed " << seed;
    }
  }
}

TEST(Scenarios, AWardOfEightShowsBothMainAlarmsWithin35Seconds) {
  for (uint64_t seed = 0; seed < 80; seed += 8) {
    std::set<std::string_view> raised;
    for (size_t bed = 0; bed < 8; ++bed) {
      raised.merge(Play(WardScenario(bed), seed + bed, 35).raised);
    }
    EXPECT_TRUE(raised.contains("desaturation") && raised.contains("probe_off")) << seed;
  }
}

TEST(Scenarios, AnUnknownNameIsRefusedWithTheKnownOnes) {
  EXPECT_THAT(FindScenario("stedy").status().ToString(), testing::HasSubstr("steady"));
}

}  // namespace
}  // namespace oxiward::simulator
