#ifndef OXIWARD_LIBS_OXIMETRY_RATIO_SPACES_H_
#define OXIWARD_LIBS_OXIMETRY_RATIO_SPACES_H_

#include <cstdint>
#include <span>

#include "libs/oximetry/sensor.h"

namespace oxiward::oximetry {

enum class Space : uint8_t { kDoubtful, kOn, kOff };

// Where the channels' modulations lie. Where the spaces overlap, off wins.
Space Locate(const RatioSpaces& spaces, std::span<const float> modulation_pct);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_RATIO_SPACES_H_
