#ifndef OXIWARD_LIBS_OXIMETRY_SENSOR_H_
#define OXIWARD_LIBS_OXIMETRY_SENSOR_H_

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

namespace oxiward::oximetry {

inline constexpr size_t kMaxChannels = 16;

// Regions of the ratios of each channel's modulation to that of one normalising channel.
struct RatioSpaces {
  struct Range {
    size_t channel = 0;
    double min = 0;
    double max = 0;
  };
  using Box = std::vector<Range>;

  size_t normalize_by = 0;
  std::vector<Box> on;
  std::vector<Box> off;
};

// Noise grows with gain, so above `gain` the signal-strength floor rises by `slope_pct` for each
// further unit of gain.
struct GainCorner {
  double gain = 0;
  double slope_pct = 0;
};

// What the pipeline needs to know about a sensor. libs/sensor makes one from a sensor record.
struct Sensor {
  size_t channel_count = 2;
  size_t red = 0;
  size_t ir = 1;
  double full_scale = 0;
  // From R to SpO2 in percent. If empty, no SpO2 is given and the status says why.
  std::function<double(double)> spo2_from_r;
  std::optional<RatioSpaces> spaces;
  std::optional<GainCorner> gain_corner;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_SENSOR_H_
