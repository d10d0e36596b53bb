#ifndef OXIWARD_LIBS_CALIBRATION_PAIRS_H_
#define OXIWARD_LIBS_CALIBRATION_PAIRS_H_

#include <filesystem>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/calibration/reference.h"
#include "libs/oximetry/sensor.h"
#include "libs/recording/read_options.h"

namespace oxiward::calibration {

// A ratio that the sensor measured, and what the reference said at that moment.
struct Pair {
  double r = 0;
  double spo2 = 0;
  // Pairs of one group are too alike to test a fit that was made from each other.
  int group = 0;
};

// One file's pairs, with groups counted from 0.
struct PairFile {
  std::vector<Pair> pairs;
  std::vector<std::string> warnings;
};

// Whether `path` holds samples of the sensor's channels, as opposed to pairs.
bool IsRecording(const std::filesystem::path& path, const recording::ReadOptions& options);

// A text file with columns for R and the reference, in any form that a recording may take.
absl::StatusOr<PairFile> ReadPairs(const std::filesystem::path& path,
                                   const std::vector<std::string>& columns);

// At most a pair a second, from the seconds at which the pipeline would show a number.
// A `spo2=NAME` among the columns of `options` is for the reference.
absl::StatusOr<PairFile> MeasurePairs(const std::filesystem::path& recording,
                                      const recording::ReadOptions& options,
                                      const oximetry::Sensor& sensor, const Reference& reference);

// All the pairs. Three or more files are taken as subjects, and each becomes one group.
std::vector<Pair> JoinPairs(const std::vector<PairFile>& files);

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_PAIRS_H_
