#ifndef OXIWARD_LIBS_CALIBRATION_LEAST_SQUARES_H_
#define OXIWARD_LIBS_CALIBRATION_LEAST_SQUARES_H_

#include <cstddef>
#include <vector>

namespace oxiward::calibration {

// A weighted linear least-squares problem, gathered one equation at a time.
class LeastSquares {
 public:
  explicit LeastSquares(size_t unknowns)
      : size_(unknowns), normal_(unknowns * unknowns), right_(unknowns) {}

  // Asks that the sum of `terms` times the unknowns be `target`. REQUIRES: a term for each unknown.
  void Add(const std::vector<double>& terms, double target, double weight);

  struct Solution {
    std::vector<double> unknowns;
    double squared_error = 0;
  };
  Solution Solve() const;

 private:
  size_t size_;
  std::vector<double> normal_;
  std::vector<double> right_;
  double squared_targets_ = 0;
};

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_LEAST_SQUARES_H_
