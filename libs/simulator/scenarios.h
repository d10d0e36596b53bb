#ifndef OXIWARD_LIBS_SIMULATOR_SCENARIOS_H_
#define OXIWARD_LIBS_SIMULATOR_SCENARIOS_H_

#include <cstddef>
#include <span>
#include <string_view>

#include <absl/status/statusor.h>

#include "libs/simulator/timeline.h"

namespace oxiward::simulator {

struct Scenario {
  std::string_view name;  // Such as "steady", "desaturation" or "probe-off".
  std::string_view description;
  Timeline timeline;
};

// All of them loop, and start with a healthy signal for long enough to give a reading.
std::span<const Scenario> Scenarios();

// The error lists the names.
absl::StatusOr<Timeline> FindScenario(std::string_view name);

// What bed number `index`, from 0, of a demonstration ward does. Among the first eight, a
// desaturation and a probe-off alarm come within 35 s. Most later beds are quiet.
const Scenario& WardScenario(size_t index);

}  // namespace oxiward::simulator

#endif  // OXIWARD_LIBS_SIMULATOR_SCENARIOS_H_
