#include "libs/calibration/least_squares.h"

#include <algorithm>

#include <Eigen/Cholesky>

namespace oxiward::calibration {

void LeastSquares::Add(const std::vector<double>& terms, double target, double weight) {
  const double* const term = terms.data();
  double* cell = normal_.data();
  for (size_t row = 0; row < size_; ++row) {
    for (size_t column = 0; column < size_; ++column) *cell++ += weight * term[row] * term[column];
    right_[row] += weight * term[row] * target;
  }
  squared_targets_ += weight * target * target;
}

LeastSquares::Solution LeastSquares::Solve() const {
  const auto size = static_cast<Eigen::Index>(size_);
  const Eigen::Map<const Eigen::MatrixXd> normal(normal_.data(), size, size);
  const Eigen::VectorXd x = normal.ldlt().solve(Eigen::VectorXd::Map(right_.data(), size));
  Solution solution{{x.data(), x.data() + size}, squared_targets_};
  for (size_t i = 0; i < size_; ++i) solution.squared_error -= solution.unknowns[i] * right_[i];
  solution.squared_error = std::max(solution.squared_error, 0.0);
  return solution;
}

}  // namespace oxiward::calibration
