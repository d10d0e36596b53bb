#include "libs/oximetry/curve_formula.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace oxiward::oximetry {
namespace {

// The second derivatives of the cubic spline whose first two and last two intervals are one cubic.
std::vector<double> NotAKnotCurvature(const std::vector<double>& x, const std::vector<double>& y) {
  const size_t n = x.size();
  const auto width = [&](size_t i) { return x[i + 1] - x[i]; };
  const auto bend = [&](size_t i) {
    return (y[i + 1] - y[i]) / width(i) - (y[i] - y[i - 1]) / width(i - 1);
  };
  std::vector<double> m(n);
  if (n == 3) {
    m.assign(n, 2 * bend(1) / (x[2] - x[0]));
    return m;
  }

  // One tridiagonal equation for each inner knot. The end conditions eliminate m[0] and m[n - 1].
  std::vector<double> below(n), diagonal(n), above(n);
  for (size_t i = 1; i + 1 < n; ++i) {
    below[i] = width(i - 1);
    diagonal[i] = 2 * (width(i - 1) + width(i));
    above[i] = width(i);
    m[i] = 6 * bend(i);
  }
  const double first = width(0) / width(1);
  const double last = width(n - 2) / width(n - 3);
  diagonal[1] += width(0) * (1 + first);
  above[1] -= width(0) * first;
  diagonal[n - 2] += width(n - 2) * (1 + last);
  below[n - 2] -= width(n - 2) * last;

  for (size_t i = 2; i + 1 < n; ++i) {
    const double factor = below[i] / diagonal[i - 1];
    diagonal[i] -= factor * above[i - 1];
    m[i] -= factor * m[i - 1];
  }
  for (size_t i = n - 2; i >= 1; --i) m[i] = (m[i] - above[i] * m[i + 1]) / diagonal[i];
  m[0] = m[1] + first * (m[1] - m[2]);
  m[n - 1] = m[n - 2] + last * (m[n - 2] - m[n - 3]);
  return m;
}

}  // namespace

double Polynomial::operator()(double r) const {
  double sum = 0;
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) sum = sum * r + *c;
  return sum;
}

Spline::Spline(std::vector<double> r, std::vector<double> spo2, Interpolation interpolation)
    : r_(std::move(r)), spo2_(std::move(spo2)), curvature_(r_.size()) {
  if (interpolation == Interpolation::kCubic && r_.size() > 2 && r_.size() == spo2_.size()) {
    curvature_ = NotAKnotCurvature(r_, spo2_);
  }
}

double Spline::operator()(double r) const {
  const double within = std::clamp(r, r_.front(), r_.back());
  const size_t i = std::upper_bound(r_.begin(), r_.end() - 1, within) - r_.begin() - 1;
  const double width = r_[i + 1] - r_[i];
  const double t = within - r_[i];
  const double linear =
      (spo2_[i + 1] - spo2_[i]) / width - width * (2 * curvature_[i] + curvature_[i + 1]) / 6;
  const double square = curvature_[i] / 2;
  const double cube = (curvature_[i + 1] - curvature_[i]) / (6 * width);
  const double slope = linear + t * (2 * square + 3 * t * cube);
  return spo2_[i] + t * (linear + t * (square + t * cube)) + slope * (r - within);
}

double Evaluate(const Formula& formula, double r) {
  return std::visit([r](const auto& f) { return f(r); }, formula);
}

}  // namespace oxiward::oximetry
