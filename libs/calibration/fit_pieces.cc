#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "libs/calibration/fit.h"
#include "libs/calibration/least_squares.h"
#include "libs/runtime/status.h"
#include "libs/sensor/calibration.h"

// Any Beer-Lambert curve is a + b R / (1 + bend R). With the bends and the breakpoints fixed, a
// chain of them is linear in a and each b, so only those few need a search.
namespace oxiward::calibration {
namespace {

constexpr double kNoFit = std::numeric_limits<double>::infinity();
// These keep the pole beyond any R of blood.
constexpr double kLeastBend = -0.18;
constexpr double kMostBend = 2;
// A piece must rest on this many pairs, and span about 4 points, or it follows the noise.
constexpr double kLeastPairsInPiece = 4;
constexpr double kLeastPieceR = 0.15;
constexpr double kClassicBreakPct = 70;

double Bent(double r, double bend) { return r / (1 + bend * r); }

struct Chain {
  std::vector<double> breaks_r;
  std::vector<double> bends;  // One for each piece.
  // The first breakpoint is at 70 %, and the last piece is straight.
  bool classic = false;

  // Where the chain's level is stated.
  double anchor_r() const { return breaks_r.empty() ? 1 : breaks_r[0]; }

  // What piece `i` adds to the level at `r`, for each unit of its b.
  double Term(size_t i, double r) const {
    if (i > 0) r = std::max(r, breaks_r[i - 1]);
    if (i < breaks_r.size()) r = std::min(r, breaks_r[i]);
    return Bent(r, bends[i]) - Bent(i == 0 ? anchor_r() : breaks_r[i - 1], bends[i]);
  }
};

bool HasRoom(const Bins& data, const Chain& chain) {
  for (size_t i = 0; i < chain.bends.size(); ++i) {
    const double from_r = i == 0 ? data.bins.front().r : chain.breaks_r[i - 1];
    const double to_r = i < chain.breaks_r.size() ? chain.breaks_r[i] : data.bins.back().r;
    if (chain.bends[i] < kLeastBend || chain.bends[i] > kMostBend) return false;
    if (chain.breaks_r.empty()) continue;
    if (to_r - from_r < kLeastPieceR) return false;
    if (data.Within(i == 0 ? 0 : from_r, to_r) < kLeastPairsInPiece) return false;
  }
  return true;
}

// The unknowns are each piece's b, and then the level at the anchor.
LeastSquares::Solution SolveChain(const Bins& data, const Chain& chain) {
  if (!HasRoom(data, chain)) return {.squared_error = kNoFit};
  const size_t pieces = chain.bends.size();
  std::vector<double> terms(pieces + (chain.classic ? 0 : 1), 1);
  LeastSquares problem(terms.size());
  for (const Bin& bin : data.bins) {
    for (size_t i = 0; i < pieces; ++i) terms[i] = chain.Term(i, bin.r);
    problem.Add(terms, bin.spo2 - kClassicBreakPct, bin.count);
  }
  LeastSquares::Solution solution = problem.Solve();
  solution.unknowns.resize(pieces + 1);
  solution.unknowns.back() += kClassicBreakPct;
  const auto falls = [](double b) { return b < 0; };
  if (!std::all_of(solution.unknowns.begin(), solution.unknowns.end() - 1, falls)) {
    solution.squared_error = kNoFit;
  }
  return solution;
}

// Moves each bend and breakpoint while that helps, in ever smaller steps.
Chain Refine(const Bins& data, Chain chain) {
  std::vector<std::pair<double*, double>> knobs;
  for (double& r : chain.breaks_r) knobs.emplace_back(&r, 0.08);
  for (double& bend : chain.bends) knobs.emplace_back(&bend, 0.16);
  if (chain.classic) knobs.pop_back();
  double best = SolveChain(data, chain).squared_error;
  constexpr int kMaxRounds = 60;
  constexpr int kHalvings = 8;
  for (int round = 0, halved = 0; round < kMaxRounds && halved < kHalvings; ++round) {
    const double before = best;
    for (const auto& [knob, step] : knobs) {
      const double was = *knob;
      double kept = was;
      for (const double direction : {1.0, -1.0}) {
        *knob = was + direction * std::ldexp(step, -halved);
        const double error = SolveChain(data, chain).squared_error;
        if (error < best) {
          best = error;
          kept = *knob;
          break;
        }
      }
      *knob = kept;
    }
    if (!(best < before * (1 - 1e-4))) ++halved;
  }
  return chain;
}

// The best chain of two or three pieces, from a coarse search over where they could break.
Chain SearchBreaks(const Bins& data, size_t pieces, bool classic) {
  const int places = pieces == 2 ? 32 : 14;
  const auto place = [&](int i) {
    return std::lerp(data.bins.front().r, data.bins.back().r, static_cast<double>(i) / places);
  };
  const Chain straight{std::vector<double>(pieces - 1), std::vector<double>(pieces), classic};
  Chain best = straight;
  double best_error = kNoFit;
  for (int first = 1; first < places; ++first) {
    for (int last = first; last < (pieces == 2 ? first + 1 : places); ++last) {
      Chain chain = straight;
      chain.breaks_r.front() = place(first);
      chain.breaks_r.back() = place(last);
      if (const double error = SolveChain(data, chain).squared_error; error < best_error) {
        best_error = error;
        best = chain;
      }
    }
  }
  return Refine(data, best);
}

absl::StatusOr<v1::Calibration> ToCalibration(const Bins& data, const Chain& chain) {
  const LeastSquares::Solution solution = SolveChain(data, chain);
  if (solution.squared_error == kNoFit) {
    return absl::FailedPreconditionError(chain.breaks_r.empty()
                                             ? "the saturation does not fall as R rises"
                                             : "too few pairs, or too narrow a range, for a break");
  }
  v1::Calibration calibration;
  double from_r = chain.anchor_r();
  double level = solution.unknowns.back();
  for (size_t i = 0; i < chain.bends.size(); ++i) {
    const double bend = chain.bends[i];
    const double b = solution.unknowns[i];
    const double a = level - b * Bent(from_r, bend);
    v1::Piece& piece = *calibration.add_pieces();
    if (bend == 0) {
      piece.mutable_linear()->set_intercept(a);
      piece.mutable_linear()->set_slope(b);
    } else {
      // Only the coefficients' ratios matter. These have c2 - c1 = 1.
      v1::BeerLambert& f = *piece.mutable_beer_lambert();
      f.set_c2(a / 100);
      f.set_c1(f.c2() - 1);
      f.set_c4(-(a * bend + b) / 100);
      f.set_c3(f.c4() + bend);
    }
    if (i == chain.breaks_r.size()) break;
    from_r = chain.breaks_r[i];
    level = a + b * Bent(from_r, bend);
    chain.classic ? piece.set_down_to_spo2(kClassicBreakPct) : piece.set_up_to_r(from_r);
  }
  return FinishFit(calibration);
}

}  // namespace

absl::StatusOr<v1::Calibration> FinishFit(v1::Calibration calibration) {
  constexpr int kFitDigits = 6;
  sensor::RoundNumbers(kFitDigits, calibration);
  RETURN_IF_ERROR(sensor::ToCurve(calibration).status());
  return calibration;
}

absl::StatusOr<v1::Calibration> FitLine(const Bins& data) {
  return ToCalibration(data, {.bends = {0}});
}

absl::StatusOr<v1::Calibration> FitOneCurve(const Bins& data) {
  return ToCalibration(data, Refine(data, {.bends = {0}}));
}

absl::StatusOr<v1::Calibration> FitBreakAt70(const Bins& data) {
  double under = 0;
  for (const Bin& bin : data.bins) under += bin.spo2 < kClassicBreakPct ? bin.count : 0;
  if (under < kLeastPairsInPiece) return absl::FailedPreconditionError("too few pairs under 70 %");
  return ToCalibration(data, SearchBreaks(data, 2, true));
}

absl::StatusOr<v1::Calibration> FitPieces(const Bins& data) {
  // The Bayesian information criterion: a piece costs a breakpoint, a slope and a bend.
  const auto cost = [&](const Chain& chain) {
    const double error = SolveChain(data, chain).squared_error + data.scatter + 1e-9;
    return data.pairs * std::log(error) + 3 * std::log(data.pairs) * chain.bends.size();
  };
  const Chain two = SearchBreaks(data, 2, false);
  const Chain three = SearchBreaks(data, 3, false);
  return ToCalibration(data, cost(three) < cost(two) ? three : two);
}

}  // namespace oxiward::calibration
