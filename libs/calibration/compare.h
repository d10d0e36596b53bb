#ifndef OXIWARD_LIBS_CALIBRATION_COMPARE_H_
#define OXIWARD_LIBS_CALIBRATION_COMPARE_H_

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/calibration/pairs.h"
#include "oxiward/v1/sensor.pb.h"

namespace oxiward::calibration {

// Bands of the reference saturation. Each is over `above` and up to `up_to`.
struct Band {
  const char* name;
  double above;
  double up_to;
};
inline constexpr std::array<Band, 5> kBands = {{{"all", 0, 100},
                                                {"90-100", 90, 100},
                                                {"80-90", 80, 90},
                                                {"70-80", 70, 80},
                                                {"under 70", 0, 70}}};

// Of curve minus reference, in points. Both are 0 if there are no pairs.
struct Errors {
  size_t pairs = 0;
  double rms = 0;
  double bias = 0;
};

struct Candidate {
  std::string name;
  // Fitted to all the pairs. If it is an error, the rest is empty.
  absl::StatusOr<v1::Calibration> calibration;
  // For each pair, the error of the curve that was fitted without that pair's group.
  std::vector<double> residuals;
  std::array<Errors, kBands.size()> bands;
};

struct Comparison {
  std::vector<Candidate> candidates;  // Simplest first.
  // The simplest whose error is within 2 % of the least: a smaller gain is chance.
  size_t best = 0;
  int folds = 0;
};

// Fits and cross-validates each kind of curve. Refuses pairs that cannot support even a line.
absl::StatusOr<Comparison> Compare(const std::vector<Pair>& pairs);

// The errors by band, as text for a terminal.
std::string ErrorTable(const Comparison& comparison);

// SVG: the pairs with every curve, and each curve's residuals.
std::string PlotComparison(const std::vector<Pair>& pairs, const Comparison& comparison);

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_COMPARE_H_
