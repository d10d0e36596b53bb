#ifndef OXIWARD_LIBS_OXIMETRY_CURVE_FORMULA_H_
#define OXIWARD_LIBS_OXIMETRY_CURVE_FORMULA_H_

#include <cstdint>
#include <variant>
#include <vector>

namespace oxiward::oximetry {

// Each formula gives SpO2 in percent from R, with no cap.

struct BeerLambert {
  double c1 = 0;
  double c2 = 0;
  double c3 = 0;
  double c4 = 0;

  double Denominator(double r) const { return (c3 - c4) * r + c2 - c1; }
  double operator()(double r) const { return 100 * (c2 - c4 * r) / Denominator(r); }
};

// A straight line is one of these too.
struct Polynomial {
  std::vector<double> coefficients;  // Lowest power first.

  double operator()(double r) const;
};

// Passes through its knots, and continues beyond them with its end slopes.
class Spline {
 public:
  // A cubic has not-a-knot ends, so through three knots it is a parabola and through two a line.
  enum class Interpolation : uint8_t { kCubic, kLinear };

  // Takes any knots, but may be evaluated only if CheckAlone accepts them.
  Spline(std::vector<double> r, std::vector<double> spo2, Interpolation interpolation);

  double operator()(double r) const;

  const std::vector<double>& r() const { return r_; }
  const std::vector<double>& spo2() const { return spo2_; }

 private:
  std::vector<double> r_;
  std::vector<double> spo2_;
  std::vector<double> curvature_;  // The second derivative at each knot.
};

using Formula = std::variant<BeerLambert, Polynomial, Spline>;

double Evaluate(const Formula& formula, double r);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_CURVE_FORMULA_H_
