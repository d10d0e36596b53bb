// Links: oxiward_calibration

#include <cmath>

#include "libs/calibration/compare.h"
#include "libs/sensor/calibration.h"
#include "tests/fuzz/support.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace calibration = oxiward::calibration;
  using oxiward::fuzz::Require;
  const auto file = calibration::ReadPairs(oxiward::fuzz::AsFile(data, size), {});
  if (!file.ok()) return 0;
  const auto comparison = calibration::Compare(file->pairs);
  if (!comparison.ok()) return 0;
  const calibration::Candidate& best = comparison->candidates.at(comparison->best);
  Require(oxiward::sensor::ToCurve(best.calibration.value()).ok(), "the best curve is valid");
  Require(std::isfinite(best.bands[0].rms), "its error is a number");
  calibration::PlotComparison(file->pairs, *comparison);
  return 0;
}
