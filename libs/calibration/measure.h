#ifndef OXIWARD_LIBS_CALIBRATION_MEASURE_H_
#define OXIWARD_LIBS_CALIBRATION_MEASURE_H_

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/oximetry/evidence.h"
#include "libs/oximetry/reading.h"
#include "libs/oximetry/sensor.h"
#include "libs/recording/read_options.h"
#include "libs/recording/time_style.h"

namespace oxiward::calibration {

// The R of a second's evidence describes the moment this long before it: half of the averaging,
// and the delay of the filters.
inline constexpr int kMeasureAveragingS = 4;
inline constexpr double kMeasureLatencyS = 4;

struct Measured {
  double start_s = 0;  // As Reader::start_s.
  double rate_hz = 0;
  double length_s = 0;
  recording::TimeStyle time_style;
  std::vector<std::string> warnings;
};

// Runs a recording through the pipeline and gives each second to `take`. The sensor's own curve
// and spaces, which are what is being made, play no part.
absl::StatusOr<Measured> Measure(
    const std::filesystem::path& path, const recording::ReadOptions& options,
    oximetry::Sensor sensor,
    const std::function<void(const oximetry::Reading&, const oximetry::Evidence&)>& take);

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_MEASURE_H_
