#include "libs/oximetry/ratio_spaces.h"

#include <algorithm>
#include <vector>

namespace oxiward::oximetry {

Space Locate(const RatioSpaces& spaces, std::span<const float> modulation_pct) {
  const float normaliser = modulation_pct[spaces.normalize_by];
  if (normaliser <= 0) return Space::kDoubtful;
  const auto in_range = [&](const RatioSpaces::Range& range) {
    const double ratio = modulation_pct[range.channel] / normaliser;
    return ratio >= range.min && ratio <= range.max;
  };
  const auto in_box = [&](const RatioSpaces::Box& box) {
    return std::all_of(box.begin(), box.end(), in_range);
  };
  if (std::any_of(spaces.off.begin(), spaces.off.end(), in_box)) return Space::kOff;
  if (std::any_of(spaces.on.begin(), spaces.on.end(), in_box)) return Space::kOn;
  return Space::kDoubtful;
}

}  // namespace oxiward::oximetry
