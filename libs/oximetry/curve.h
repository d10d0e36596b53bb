#ifndef OXIWARD_LIBS_OXIMETRY_CURVE_H_
#define OXIWARD_LIBS_OXIMETRY_CURVE_H_

#include <optional>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/oximetry/curve_formula.h"

namespace oxiward::oximetry {

// Curves are checked from the R of fully saturated blood to the R of blood at about
// 20 %. Past either end a curve holds its value wherever its formula would turn back.
inline constexpr double kLowestR = 0.4;
inline constexpr double kHighestR = 3.0;

// Two pieces may differ by this much where they meet: the step of a whole-number display.
inline constexpr double kMaxJumpPct = 1.0;

// One part of a curve. Every piece but the last ends at one of the two breakpoints.
struct Piece {
  Formula formula;
  std::optional<double> up_to_r;  // Inclusive.
  std::optional<double> down_to_spo2;
};

// Maps R, the ratio of red to IR modulation, to SpO2. Immutable, so any thread may use it.
class Curve {
 public:
  // Refuses, naming the piece, a curve that rises with R, has a pole in range, jumps at a break,
  // holds a number that is not finite, or whose breakpoints are missing or out of order.
  static absl::StatusOr<Curve> Create(std::vector<Piece> pieces);

  // SpO2 in percent, from 0 to 100. REQUIRES: `r` is not NaN.
  double operator()(double r) const;

  // The R at which each piece but the last ends.
  const std::vector<double>& breaks_r() const { return breaks_r_; }

 private:
  Curve() = default;

  std::vector<Formula> formulas_;
  std::vector<double> breaks_r_;
  // Outside these a formula turns back or meets a pole, so the value there is held.
  double first_r_ = 0;
  double last_r_ = 0;
};

// The checks of Curve::Create that one piece can be put to without its neighbours' breakpoints:
// finite numbers and knots in order. The message does not name the piece.
absl::Status CheckAlone(const Piece& piece);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_CURVE_H_
