#ifndef OXIWARD_LIBS_CALIBRATION_REFERENCE_H_
#define OXIWARD_LIBS_CALIBRATION_REFERENCE_H_

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/calibration/measure.h"
#include "libs/recording/read_options.h"

namespace oxiward::calibration {

// Monitors write 0, 127 or 255 for no reading, so those must be read in order to be skipped.
inline constexpr double kLargestMonitorCode = 999;

inline bool IsSaturation(double value) { return value > 0 && value <= 100; }

// The names that a column of reference saturations may have.
recording::ReadOptions::Channel ReferenceColumn();

// `options` without the `spo2=NAME` of its columns, which no recording's reader takes.
recording::ReadOptions WithoutReference(recording::ReadOptions options);

struct Reference {
  // Text, with times on the recording's clock or from its start. It may be the recording itself.
  std::filesystem::path path;
  // How much later the reference shows a change than it happens at the sensor.
  double delay_s = 0;
  // From --reference-columns, as ReadOptions::columns.
  std::vector<std::string> columns;
};

struct Saturations {
  // By the second of the recording whose R describes the same moment.
  std::map<int64_t, double> by_second;
  std::vector<std::string> warnings;
};

// `columns` are those given for `recording`, of which `measured` tells.
absl::StatusOr<Saturations> ReadReference(const Reference& reference,
                                          const std::filesystem::path& recording,
                                          const std::vector<std::string>& columns,
                                          const Measured& measured);

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_REFERENCE_H_
