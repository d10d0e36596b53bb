#include "libs/sensor/calibration.h"

#include <utility>
#include <vector>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include "libs/runtime/status.h"

namespace oxiward::sensor {
namespace {

std::vector<double> EvenlySpaced(double first, double step, size_t count) {
  std::vector<double> values;
  for (size_t i = 0; i < count; ++i) values.push_back(first + step * static_cast<double>(i));
  return values;
}

absl::StatusOr<oximetry::Formula> ToSpline(const v1::Spline& spline) {
  if (spline.r_size() > kMaxKnots || spline.spo2_size() > kMaxKnots) {
    return absl::InvalidArgumentError(absl::StrCat("has over ", kMaxKnots, " knots"));
  }
  if (!v1::Spline::Interpolation_IsValid(spline.interpolation())) {
    return absl::InvalidArgumentError("has an unknown interpolation; use CUBIC or LINEAR");
  }
  std::vector<double> r(spline.r().begin(), spline.r().end());
  std::vector<double> spo2(spline.spo2().begin(), spline.spo2().end());
  if (spline.has_lowest_spo2() || spline.has_highest_spo2()) {
    if (!spline.has_lowest_spo2() || !spline.has_highest_spo2() || !spo2.empty()) {
      return absl::InvalidArgumentError(
          "must have lowest_spo2 and highest_spo2 together, with r and without spo2");
    }
    const double span = spline.lowest_spo2() - spline.highest_spo2();
    spo2 = EvenlySpaced(spline.highest_spo2(), span / (spline.r_size() - 1), r.size());
  } else if (spo2.empty()) {
    spo2 = EvenlySpaced(kFirstPresetSpo2, kPresetSpo2Step, r.size());
  } else if (r.empty()) {
    r = EvenlySpaced(kFirstPresetR, kPresetRStep, spo2.size());
  }
  using Interpolation = oximetry::Spline::Interpolation;
  return oximetry::Spline(std::move(r), std::move(spo2),
                          spline.interpolation() == v1::Spline::LINEAR ? Interpolation::kLinear
                                                                       : Interpolation::kCubic);
}

// An absent formula becomes a constant, so that the rest of the piece can be checked.
absl::StatusOr<oximetry::Formula> ToFormula(const v1::Piece& piece) {
  if (piece.has_spline()) return ToSpline(piece.spline());
  if (piece.has_beer_lambert()) {
    const v1::BeerLambert& f = piece.beer_lambert();
    return oximetry::BeerLambert{f.c1(), f.c2(), f.c3(), f.c4()};
  }
  if (piece.has_polynomial()) {
    const auto& coefficients = piece.polynomial().coefficients();
    if (coefficients.size() > kMaxCoefficients) {
      return absl::InvalidArgumentError(
          absl::StrCat("has over ", kMaxCoefficients, " coefficients"));
    }
    return oximetry::Polynomial{{coefficients.begin(), coefficients.end()}};
  }
  return oximetry::Polynomial{{piece.linear().intercept(), piece.linear().slope()}};
}

absl::StatusOr<std::vector<oximetry::Piece>> ToPieces(const v1::Calibration& calibration) {
  if (calibration.pieces_size() > kMaxPieces) {
    return absl::InvalidArgumentError(absl::StrCat("calibration has over ", kMaxPieces, " pieces"));
  }
  std::vector<oximetry::Piece> pieces;
  for (const v1::Piece& stored : calibration.pieces()) {
    absl::StatusOr<oximetry::Formula> formula = ToFormula(stored);
    oximetry::Piece& piece = pieces.emplace_back();
    if (formula.ok()) piece.formula = *formula;
    if (stored.has_up_to_r()) piece.up_to_r = stored.up_to_r();
    if (stored.has_down_to_spo2()) piece.down_to_spo2 = stored.down_to_spo2();
    const absl::Status status = formula.ok() ? oximetry::CheckAlone(piece) : formula.status();
    if (!status.ok()) {
      return absl::InvalidArgumentError(
          absl::StrCat("calibration piece ", pieces.size(), " ", status.message()));
    }
  }
  return pieces;
}

void RoundMessage(int digits, google::protobuf::Message& message) {
  using Field = google::protobuf::FieldDescriptor;
  const auto rounded = [digits](double value) {
    double result = 0;
    return absl::SimpleAtod(absl::StrFormat("%.*g", digits, value), &result) ? result : value;
  };
  const google::protobuf::Reflection& access = *message.GetReflection();
  std::vector<const Field*> fields;
  access.ListFields(message, &fields);
  for (const Field* field : fields) {
    if (field->type() == Field::TYPE_MESSAGE) {
      RoundMessage(digits, *access.MutableMessage(&message, field));
    } else if (field->type() == Field::TYPE_DOUBLE && field->is_repeated()) {
      for (int i = 0; i < access.FieldSize(message, field); ++i) {
        access.SetRepeatedDouble(&message, field, i,
                                 rounded(access.GetRepeatedDouble(message, field, i)));
      }
    } else if (field->type() == Field::TYPE_DOUBLE) {
      access.SetDouble(&message, field, rounded(access.GetDouble(message, field)));
    }
  }
}

}  // namespace

absl::Status CheckWhole(const v1::Calibration& calibration) {
  const int count = calibration.pieces_size();
  if (count == 0) return absl::FailedPreconditionError("there is no calibration");
  for (int i = 0; i < count; ++i) {
    const v1::Piece& piece = calibration.pieces(i);
    const bool ends = piece.end_case() != v1::Piece::END_NOT_SET;
    const char* lack = nullptr;
    if (ends && i + 1 == count) lack = "has a breakpoint but no piece after it";
    if (!ends && i + 1 < count) lack = "has neither up_to_r nor down_to_spo2";
    if (piece.formula_case() == v1::Piece::FORMULA_NOT_SET) lack = "has no formula";
    if (lack != nullptr) {
      return absl::FailedPreconditionError(absl::StrCat("calibration piece ", i + 1, " ", lack));
    }
  }
  return absl::OkStatus();
}

absl::Status CheckPartial(const v1::Calibration& calibration) {
  return CheckWhole(calibration).ok() ? ToCurve(calibration).status()
                                      : ToPieces(calibration).status();
}

absl::StatusOr<oximetry::Curve> ToCurve(const v1::Calibration& calibration) {
  RETURN_IF_ERROR(CheckWhole(calibration));
  absl::StatusOr<std::vector<oximetry::Piece>> pieces = ToPieces(calibration);
  if (!pieces.ok()) return pieces.status();
  absl::StatusOr<oximetry::Curve> curve = oximetry::Curve::Create(*std::move(pieces));
  if (curve.ok()) return curve;
  return absl::InvalidArgumentError(absl::StrCat("calibration ", curve.status().message()));
}

void RoundNumbers(int digits, v1::Calibration& calibration) {
  for (v1::Piece& piece : *calibration.mutable_pieces()) RoundMessage(digits, piece);
}

}  // namespace oxiward::sensor
