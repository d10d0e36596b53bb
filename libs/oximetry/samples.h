#ifndef OXIWARD_LIBS_OXIMETRY_SAMPLES_H_
#define OXIWARD_LIBS_OXIMETRY_SAMPLES_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace oxiward::oximetry {

inline constexpr double kMinRateHz = 15;
inline constexpr double kMaxRateHz = 1000;

// A run of evenly spaced samples. Sample i of a stream was taken i / rate seconds after sample 0,
// so a run that starts later than the last one ended follows a gap.
struct Samples {
  struct Channel {
    std::vector<float> values;  // Detected light, in the converter's counts. Finite.
    float gain = 1;             // Counts for a unit of light, relative to the sensor's nominal.
  };

  int64_t first_index = 0;
  // In the sensor record's order, and all of one length.
  std::vector<Channel> channels;

  size_t size() const { return channels.empty() ? 0 : channels.front().values.size(); }
  int64_t end_index() const { return first_index + static_cast<int64_t>(size()); }
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_SAMPLES_H_
