#include "libs/simulator/scenarios.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <absl/strings/str_cat.h>

namespace oxiward::simulator {
namespace {

// Time for the first reading, and for a person to see it.
constexpr double kCalmStartS = 15;

Phase Lasting(Phase phase, double seconds, double ramp_s) {
  phase.seconds = seconds;
  phase.ramp_s = ramp_s;
  return phase;
}

// Calm, then the event, then a recovery as gradual as the event's onset and a longer calm.
Timeline Episode(const Phase& calm, const Phase& event, double rest_s) {
  return {{Lasting(calm, kCalmStartS, 0), event, Lasting(calm, rest_s, event.ramp_s)}, true};
}

Timeline ComesOff(Probe probe) { return Episode({}, {.seconds = 30, .probe = probe}, 135); }

// Phases are {seconds, ramp_s, spo2_pct, pulse_bpm, perfusion_pct, motion}.
std::vector<Scenario> MakeScenarios() {
  return {
      {"steady", "97 % and 72 bpm", {{Phase{}}, true}},
      {"resting", "healthy, with values that depend on the seed", {{Phase{}}, true, true}},
      {"desaturation", "falls to 70 % from 15 s, and recovers from 45 s",
       Episode({0, 0, 95, 84}, {30, 8, 70, 104}, 135)},
      {"hypoxia", "drifts to 84 % for a minute", Episode({0, 0, 93, 88}, {80, 20, 84, 96}, 205)},
      {"dips",
       "sleep apnoea: a dip of 7 points each minute",
       {{{35, 8, 96, 64, 3}, {25, 15, 89, 58, 3}}, true}},
      {"motion", "bursts of movement twice the size of the pulse",
       Episode({0, 0, 98, 80}, {20, 1, 98, 80, 2, 2}, 25)},
      {"low-perfusion", "a cold hand: 0.15 % modulation", {{{60, 0, 95, 90, 0.15}}, true}},
      {"bradycardia", "slows to 38 bpm", Episode({0, 0, 96, 58}, {60, 20, 95, 38}, 225)},
      {"tachycardia", "speeds up to 165 bpm", Episode({0, 0, 96, 105}, {70, 30, 94, 165}, 185)},
      {"pulse-stops",
       "no pulse from 30 s to 60 s, with the sensor in place",
       {{{30}, {30, 1, 97, 72, 0}, {240, 1}}, true}},
      {"neonatal", "93 % and 145 bpm, for the neonatal profile", {{{60, 0, 93, 145, 1}}, true}},
      {"probe-off", "the sensor lies on a table from 15 s to 45 s", ComesOff(Probe::kFlat)},
      {"probe-off-dark", "it lies in the dark", ComesOff(Probe::kDark)},
      {"probe-off-swinging", "it swings by its cable", ComesOff(Probe::kSwinging)},
      {"probe-off-lamp", "it faces a flickering lamp", ComesOff(Probe::kLamp)},
      {"probe-off-breathing", "it lies on the patient's chest", ComesOff(Probe::kBreathing)},
      {"probe-off-open", "its light falls straight on the detector", ComesOff(Probe::kOpen)},
      {"probe-off-nudged", "each heartbeat moves it; only eight wavelengths can tell",
       ComesOff(Probe::kNudged)},
  };
}

const Scenario* Named(std::string_view name) {
  const auto all = Scenarios();
  const auto found =
      std::find_if(all.begin(), all.end(), [name](const Scenario& s) { return s.name == name; });
  return found == all.end() ? nullptr : &*found;
}

}  // namespace

std::span<const Scenario> Scenarios() {
  static const std::vector<Scenario> scenarios = MakeScenarios();
  return scenarios;
}

absl::StatusOr<Timeline> FindScenario(std::string_view name) {
  if (const Scenario* scenario = Named(name)) return scenario->timeline;
  std::string message =
      absl::StrCat("there is no scenario \"", std::string(name), "\"; use one of:");
  for (const Scenario& scenario : Scenarios()) message.append(" ").append(scenario.name);
  return absl::InvalidArgumentError(message);
}

const Scenario& WardScenario(size_t index) {
  static constexpr auto kFirst =
      std::to_array<std::string_view>({"resting", "desaturation", "motion", "probe-off",
                                       "low-perfusion", "dips", "tachycardia", "resting"});
  static constexpr auto kLater = std::to_array<std::string_view>(
      {"motion", "dips", "bradycardia", "low-perfusion", "probe-off-swinging", "hypoxia"});
  constexpr size_t kOneBusyBedIn = 5;
  if (index < kFirst.size()) return *Named(kFirst[index]);
  if (index % kOneBusyBedIn != 0) return *Named("resting");
  return *Named(kLater[index / kOneBusyBedIn % kLater.size()]);
}

}  // namespace oxiward::simulator
