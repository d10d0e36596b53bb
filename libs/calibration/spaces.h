#ifndef OXIWARD_LIBS_CALIBRATION_SPACES_H_
#define OXIWARD_LIBS_CALIBRATION_SPACES_H_

#include <cstddef>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "oxiward/v1/sensor.pb.h"

namespace oxiward::calibration {

// One second's modulation of each channel, in the record's order. All are above zero.
using Modulations = std::vector<double>;

struct Examples {
  std::vector<Modulations> on;
  std::vector<Modulations> off;
};

// How well some channels' ratios tell on from off.
struct Subset {
  std::vector<size_t> channels;
  // The share of the on seconds that fall in the box around the off ones.
  double confused = 0;
  // The distance between the two boxes, in natural logarithms of the ratios. Zero if they overlap.
  double gap = 0;
  // The distance between the two means in standard deviations, which settles ties.
  double contrast = 0;
};

struct LearnedSpaces {
  size_t normalize_by = 0;
  // ranked[k] has the subsets of k + 1 channels, best first.
  std::vector<std::vector<Subset>> ranked;
  // The best subset of the size past which another channel no longer helps.
  Subset chosen;
  v1::ProbeSpaces spaces;
  // Why `spaces` must not be used, if they would call a patient's sensor off.
  absl::Status unsafe;
};

// Refuses a sensor of two wavelengths, and too few examples.
// REQUIRES: a record that Prepare accepts.
absl::StatusOr<LearnedSpaces> LearnSpaces(const v1::SensorRecord& record, uint32_t normalize_by_nm,
                                          const Examples& examples);

// Such as "610 + 630".
std::string WavelengthsOf(const v1::SensorRecord& record, const Subset& subset);

// The best few subsets of each size, as text for a terminal.
std::string RankingTable(const v1::SensorRecord& record, const LearnedSpaces& learned);

// SVG: each wavelength's ratios, and the best two against each other with the spaces.
std::string PlotSpaces(const v1::SensorRecord& record, const Examples& examples,
                       const LearnedSpaces& learned);

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_SPACES_H_
