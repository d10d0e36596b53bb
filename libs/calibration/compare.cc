#include "libs/calibration/compare.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <absl/strings/str_format.h>

#include "libs/calibration/fit.h"
#include "libs/runtime/status.h"
#include "libs/sensor/calibration.h"

namespace oxiward::calibration {
namespace {

constexpr int kMaxFolds = 5;
constexpr size_t kLeastPairs = 6;
// Over less than this, the reference's own error of a point or two decides the slope.
constexpr double kLeastSpanPct = 5;
constexpr double kLeastSpanR = 0.1;
constexpr double kChanceGain = 1.02;

using Fitter = absl::StatusOr<v1::Calibration> (*)(const Bins&);

absl::Status CheckEnough(const std::vector<Pair>& pairs) {
  if (pairs.size() < kLeastPairs) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "there are %d pairs; a curve needs at least %d", pairs.size(), kLeastPairs));
  }
  const auto span = [&](double Pair::*member) {
    const auto [low, high] = std::minmax_element(
        pairs.begin(), pairs.end(), [&](auto& a, auto& b) { return a.*member < b.*member; });
    return (*high).*member - (*low).*member;
  };
  if (span(&Pair::spo2) >= kLeastSpanPct && span(&Pair::r) >= kLeastSpanR) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrFormat(
      "the pairs span %.1f points and %.2f in R; a curve needs at least %g and %g, so add pairs at "
      "other saturations",
      span(&Pair::spo2), span(&Pair::r), kLeastSpanPct, kLeastSpanR));
}

// Deals the groups out in turn. Pairs that are all of one group are dealt one by one.
std::vector<int> AssignFolds(const std::vector<Pair>& pairs) {
  std::map<int, int> turns;
  for (const Pair& pair : pairs) turns.emplace(pair.group, turns.size());
  std::vector<int> folds;
  for (size_t i = 0; i < pairs.size(); ++i) {
    folds.push_back((turns.size() > 1 ? turns[pairs[i].group] : static_cast<int>(i)) % kMaxFolds);
  }
  return folds;
}

std::vector<double> HeldOutResiduals(Fitter fit, const std::vector<Pair>& pairs,
                                     const std::vector<int>& folds, int fold_count) {
  std::vector<double> residuals(pairs.size());
  for (int fold = 0; fold < fold_count; ++fold) {
    std::vector<Pair> kept;
    double mean = 0;
    for (size_t i = 0; i < pairs.size(); ++i) {
      if (folds[i] == fold) continue;
      kept.push_back(pairs[i]);
      mean += (pairs[i].spo2 - mean) / static_cast<double>(kept.size());
    }
    // A fold that cannot support this kind of curve is scored by the best that it can.
    const Bins data = MakeBins(kept);
    absl::StatusOr<v1::Calibration> calibration = fit(data);
    if (!calibration.ok()) calibration = FitOneCurve(data);
    const auto curve = sensor::ToCurve(calibration.value_or(v1::Calibration()));
    for (size_t i = 0; i < pairs.size(); ++i) {
      if (folds[i] == fold)
        residuals[i] = (curve.ok() ? (*curve)(pairs[i].r) : mean) - pairs[i].spo2;
    }
  }
  return residuals;
}

Errors ErrorsIn(const Band& band, const std::vector<Pair>& pairs,
                const std::vector<double>& residuals) {
  Errors errors;
  for (size_t i = 0; i < pairs.size(); ++i) {
    if (pairs[i].spo2 <= band.above || pairs[i].spo2 > band.up_to) continue;
    ++errors.pairs;
    errors.rms += residuals[i] * residuals[i];
    errors.bias += residuals[i];
  }
  const double count = std::max<double>(1, errors.pairs);
  return {errors.pairs, std::sqrt(errors.rms / count), errors.bias / count};
}

size_t SimplestOfBest(const std::vector<Candidate>& candidates) {
  double least = candidates[0].bands[0].rms;
  for (const Candidate& candidate : candidates) {
    if (candidate.calibration.ok()) least = std::min(least, candidate.bands[0].rms);
  }
  return std::find_if(candidates.begin(), candidates.end(),
                      [&](const Candidate& candidate) {
                        return candidate.calibration.ok() &&
                               candidate.bands[0].rms <= least * kChanceGain + 1e-3;
                      }) -
         candidates.begin();
}

}  // namespace

absl::StatusOr<Comparison> Compare(const std::vector<Pair>& pairs) {
  RETURN_IF_ERROR(CheckEnough(pairs));
  const Bins data = MakeBins(pairs);
  if (!FitLine(data).ok()) {
    return absl::InvalidArgumentError(
        "the saturation does not fall as R rises; R must be red over IR, so are the two swapped?");
  }
  const std::vector<int> folds = AssignFolds(pairs);
  Comparison comparison{.folds = *std::max_element(folds.begin(), folds.end()) + 1};
  const std::array<std::pair<const char*, Fitter>, 5> kinds = {{{"line", FitLine},
                                                                {"one curve", FitOneCurve},
                                                                {"break at 70", FitBreakAt70},
                                                                {"pieces", FitPieces},
                                                                {"spline", FitSpline}}};
  for (const auto& [name, fit] : kinds) {
    Candidate& candidate = comparison.candidates.emplace_back(Candidate{name, fit(data)});
    if (!candidate.calibration.ok()) continue;
    candidate.residuals = HeldOutResiduals(fit, pairs, folds, comparison.folds);
    for (size_t i = 0; i < kBands.size(); ++i) {
      candidate.bands[i] = ErrorsIn(kBands[i], pairs, candidate.residuals);
    }
  }
  comparison.best = SimplestOfBest(comparison.candidates);
  return comparison;
}

std::string ErrorTable(const Comparison& comparison) {
  std::string table = absl::StrFormat(
      "Error in points, rms (bias), by reference saturation; %d-fold cross-validation\n\n%-14s",
      comparison.folds, "");
  for (const Band& band : kBands) absl::StrAppendFormat(&table, "%14s", band.name);
  absl::StrAppendFormat(&table, "\n  %-12s", "pairs");
  for (const Errors& errors : comparison.candidates[0].bands) {
    absl::StrAppendFormat(&table, "%14d", errors.pairs);
  }
  for (size_t i = 0; i < comparison.candidates.size(); ++i) {
    const Candidate& candidate = comparison.candidates[i];
    absl::StrAppendFormat(&table, "\n%c %-12s", i == comparison.best ? '*' : ' ', candidate.name);
    if (!candidate.calibration.ok()) {
      absl::StrAppend(&table, "  not fitted: ", candidate.calibration.status().message());
      continue;
    }
    for (const Errors& errors : candidate.bands) {
      absl::StrAppendFormat(
          &table, "%14s",
          errors.pairs == 0 ? "-" : absl::StrFormat("%.2f (%+.2f)", errors.rms, errors.bias));
    }
  }
  return table + "\n";
}

}  // namespace oxiward::calibration
