#include "libs/oximetry/curve.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include <absl/strings/str_format.h>

namespace oxiward::oximetry {
namespace {

// No blood gives a larger R, so no breakpoint or knot may lie beyond it.
constexpr double kMaxCurveR = 10;
// Curves are scanned in steps worth about a tenth of a point.
constexpr double kCurveStepR = 0.004;
// A cubic ripples between level knots. Under half the display's last digit, that is not a rise.
constexpr double kCurveRipplePct = 0.05;

template <typename... Args>
absl::Status BadCurve(const absl::FormatSpec<Args...>& format, const Args&... args) {
  return absl::InvalidArgumentError(absl::StrFormat(format, args...));
}

absl::Status CheckFiniteNumbers(const std::vector<double>& numbers) {
  for (const double number : numbers) {
    if (!std::isfinite(number)) return BadCurve("holds a number that is not finite");
  }
  return absl::OkStatus();
}

absl::Status CheckFormula(const BeerLambert& f) {
  return CheckFiniteNumbers({f.c1, f.c2, f.c3, f.c4});
}

absl::Status CheckFormula(const Polynomial& f) {
  if (f.coefficients.empty()) return BadCurve("has no coefficients");
  return CheckFiniteNumbers(f.coefficients);
}

absl::Status CheckFormula(const Spline& f) {
  const std::vector<double>& r = f.r();
  if (r.size() != f.spo2().size()) {
    return BadCurve("has %d values of r but %d of spo2", r.size(), f.spo2().size());
  }
  if (r.size() < 2) return BadCurve("needs at least two knots");
  if (absl::Status s = CheckFiniteNumbers(r); !s.ok()) return s;
  if (absl::Status s = CheckFiniteNumbers(f.spo2()); !s.ok()) return s;
  if (r.front() < 0 || r.back() > kMaxCurveR) {
    return BadCurve("has a knot outside R 0 to %g", kMaxCurveR);
  }
  for (size_t i = 1; i < r.size(); ++i) {
    if (r[i] < r[i - 1] + kCurveStepR) {
      return BadCurve("has knot %d at R %g after R %g; list knots by rising R, at least %g apart",
                      i + 1, r[i], r[i - 1], kCurveStepR);
    }
    if (f.spo2()[i] > f.spo2()[i - 1]) return BadCurve("rises with R at knot %d", i + 1);
  }
  return absl::OkStatus();
}

absl::StatusOr<double> FindCrossing(const Formula& formula, double from_r, double spo2) {
  if (!(Evaluate(formula, from_r) > spo2)) return BadCurve("starts under its down_to_spo2");
  double low = from_r;
  while (Evaluate(formula, low + kCurveStepR) > spo2) {
    low += kCurveStepR;
    if (low > kMaxCurveR) return BadCurve("never falls to its down_to_spo2 of %g", spo2);
  }
  double high = low + kCurveStepR;
  for (int halving = 0; halving < 48; ++halving) {
    const double middle = (low + high) / 2;
    (Evaluate(formula, middle) > spo2 ? low : high) = middle;
  }
  return high;
}

// The R at which a piece that starts at `from_r` ends, or up to which an open one is checked.
absl::StatusOr<double> FindPieceEnd(const Piece& piece, double from_r, bool first, bool last) {
  const int breakpoints = piece.up_to_r.has_value() + piece.down_to_spo2.has_value();
  if (last) {
    if (breakpoints > 0) return BadCurve("is the last, so it must have no breakpoint");
    const auto* spline = std::get_if<Spline>(&piece.formula);
    return std::max({kHighestR, from_r + kLowestR, spline != nullptr ? spline->r().back() : 0});
  }
  if (breakpoints != 1) return BadCurve("needs either up_to_r or down_to_spo2");
  if (piece.down_to_spo2) {
    const bool ends_early = first && !(Evaluate(piece.formula, kLowestR) > *piece.down_to_spo2);
    return FindCrossing(piece.formula, first && !ends_early ? kLowestR : from_r,
                        *piece.down_to_spo2);
  }
  if (*piece.up_to_r <= from_r || *piece.up_to_r > kMaxCurveR) {
    return BadCurve("ends at R %g, which is not between its start at %g and %g", *piece.up_to_r,
                    from_r, kMaxCurveR);
  }
  return *piece.up_to_r;
}

absl::Status CheckNoPole(const Formula& formula, double from_r, double to_r) {
  const auto* f = std::get_if<BeerLambert>(&formula);
  if (f == nullptr || f->Denominator(from_r) * f->Denominator(to_r) > 0) return absl::OkStatus();
  return BadCurve("has a pole (it divides by zero) at R %.3g",
                  f->c3 == f->c4 ? from_r : (f->c1 - f->c2) / (f->c3 - f->c4));
}

absl::Status CheckFalls(const Formula& formula, double from_r, double to_r) {
  const int steps = std::max(1, static_cast<int>(std::ceil((to_r - from_r) / kCurveStepR)));
  double lowest = Evaluate(formula, from_r);
  for (int step = 0; step <= steps; ++step) {
    const double r = from_r + (to_r - from_r) * step / steps;
    const double spo2 = Evaluate(formula, r);
    if (!std::isfinite(spo2)) return BadCurve("is not finite at R %.3g", r);
    // What a formula does under 0 % is never shown.
    if (spo2 > std::max(lowest, 0.0) + kCurveRipplePct) {
      return BadCurve("rises with R near R %.3g; SpO2 must fall as R rises", r);
    }
    lowest = std::min(lowest, spo2);
  }
  return absl::OkStatus();
}

// Follows `formula` from `r` in `direction` (1 or -1) for as long as it falls with R.
double FollowWhileFalling(const Formula& formula, double r, double direction) {
  for (double spo2 = Evaluate(formula, r); direction > 0 ? spo2 > 0 : spo2 < 100;) {
    const double next_r = r + direction * kCurveStepR;
    const double next = Evaluate(formula, next_r);
    if (next_r < 0 || next_r > kMaxCurveR || !((spo2 - next) * direction >= 0)) break;
    r = next_r;
    spo2 = next;
  }
  return r;
}

// Gives the R at which piece `i` ends.
absl::StatusOr<double> CheckPieceInPlace(const std::vector<Piece>& pieces, size_t i,
                                         double from_r) {
  const Formula& formula = pieces[i].formula;
  if (absl::Status s = CheckAlone(pieces[i]); !s.ok()) return s;
  const absl::StatusOr<double> to_r =
      FindPieceEnd(pieces[i], from_r, i == 0, i + 1 == pieces.size());
  if (!to_r.ok()) return to_r;
  if (absl::Status s = CheckNoPole(formula, from_r, *to_r); !s.ok()) return s;
  const double checked_from_r = i == 0 ? std::min(kLowestR, *to_r) : from_r;
  if (absl::Status s = CheckFalls(formula, checked_from_r, *to_r); !s.ok()) return s;
  if (i == 0) return to_r;

  const double before = std::clamp(Evaluate(pieces[i - 1].formula, from_r), 0.0, 100.0);
  const double after = std::clamp(Evaluate(formula, from_r), 0.0, 100.0);
  if (std::abs(after - before) > kMaxJumpPct + 1e-9) {
    return BadCurve("jumps from %.2f to %.2f where it meets piece %d at R %.4g; the limit is %g",
                    before, after, i, from_r, kMaxJumpPct);
  }
  return to_r;
}

}  // namespace

absl::Status CheckAlone(const Piece& piece) {
  absl::Status status =
      CheckFiniteNumbers({piece.up_to_r.value_or(0), piece.down_to_spo2.value_or(0)});
  status.Update(std::visit([](const auto& f) { return CheckFormula(f); }, piece.formula));
  return status;
}

absl::StatusOr<Curve> Curve::Create(std::vector<Piece> pieces) {
  if (pieces.empty()) return BadCurve("the curve has no pieces");
  Curve curve;
  double end_r = 0;
  for (size_t i = 0; i < pieces.size(); ++i) {
    const absl::StatusOr<double> to_r = CheckPieceInPlace(pieces, i, end_r);
    if (!to_r.ok()) return BadCurve("piece %d %s", i + 1, to_r.status().message());
    end_r = *to_r;
    curve.breaks_r_.push_back(end_r);
  }
  const double start_r = std::min(kLowestR, curve.breaks_r_.front());
  curve.first_r_ = FollowWhileFalling(pieces.front().formula, start_r, -1);
  curve.last_r_ = FollowWhileFalling(pieces.back().formula, end_r, 1);
  curve.breaks_r_.pop_back();
  for (Piece& piece : pieces) curve.formulas_.push_back(std::move(piece.formula));

  // A level curve would show one number whatever the patient's state.
  if (curve(kLowestR) - curve(kHighestR) <= kMaxJumpPct) {
    return BadCurve("piece %d leaves the curve level at %.1f; SpO2 must fall as R rises",
                    pieces.size(), curve(kHighestR));
  }
  return curve;
}

double Curve::operator()(double r) const {
  r = std::clamp(r, first_r_, last_r_);
  const size_t i = std::lower_bound(breaks_r_.begin(), breaks_r_.end(), r) - breaks_r_.begin();
  return std::clamp(Evaluate(formulas_[i], r), 0.0, 100.0);
}

}  // namespace oxiward::oximetry
