#include <algorithm>
#include <cmath>
#include <vector>

#include "libs/calibration/fit.h"
#include "libs/calibration/least_squares.h"
#include "libs/oximetry/curve_formula.h"

namespace oxiward::calibration {
namespace {

constexpr double kKnotSpacingPct = 8;
constexpr int kLeastKnots = 3;
constexpr double kLeastPairsAKnot = 4;

// A spline is linear in its knots' values, so it is a sum of splines that are 1 at one knot each.
absl::StatusOr<v1::Calibration> FitKnots(const Bins& data, int count) {
  std::vector<double> knots_r(count);
  for (int i = 0; i < count; ++i) {
    knots_r[i] = std::lerp(data.bins.front().r, data.bins.back().r, i / (count - 1.0));
  }
  std::vector<oximetry::Spline> basis;
  for (int i = 0; i < count; ++i) {
    std::vector<double> unit(count);
    unit[i] = 1;
    basis.emplace_back(knots_r, unit, oximetry::Spline::Interpolation::kCubic);
  }
  LeastSquares problem(count);
  std::vector<double> terms(count);
  for (const Bin& bin : data.bins) {
    for (int i = 0; i < count; ++i) terms[i] = basis[i](bin.r);
    problem.Add(terms, bin.spo2, bin.count);
  }
  const std::vector<double> knots_spo2 = problem.Solve().unknowns;
  v1::Calibration calibration;
  v1::Spline& spline = *calibration.add_pieces()->mutable_spline();
  spline.mutable_r()->Add(knots_r.begin(), knots_r.end());
  spline.mutable_spo2()->Add(knots_spo2.begin(), knots_spo2.end());
  return FinishFit(calibration);
}

}  // namespace

absl::StatusOr<v1::Calibration> FitSpline(const Bins& data) {
  const double span_pct = data.bins.front().spo2 - data.bins.back().spo2;
  const double wanted = std::max<double>(kLeastKnots, std::round(span_pct / kKnotSpacingPct) + 1);
  const double most = std::min({wanted, data.pairs / kLeastPairsAKnot, 1.0 * data.bins.size()});
  if (most < kLeastKnots) return absl::FailedPreconditionError("too few pairs for three knots");
  for (int count = static_cast<int>(most); count >= kLeastKnots; --count) {
    if (absl::StatusOr<v1::Calibration> fit = FitKnots(data, count); fit.ok()) return fit;
  }
  return absl::FailedPreconditionError("every spline through these pairs rises somewhere");
}

}  // namespace oxiward::calibration
