#ifndef OXIWARD_EDGE_AGENT_DRIVERS_LED_CURRENT_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_LED_CURRENT_H_

#include <cstdint>

namespace oxiward::edge {

// LED currents are in the MAX3010x's steps of about 0.2 mA. The nominal one, 7 mA, has a gain of 1.
inline constexpr uint8_t kNominalLedSteps = 35;

// The current for the next second, given the brightest sample of the last one as a share of full
// scale. It changes seldom, since each change costs a sample or two.
uint8_t NextLedSteps(uint8_t steps, double peak_share);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_LED_CURRENT_H_
