#include "libs/sensor/calibration.h"

#include <cmath>
#include <random>

#include <gmock/gmock.h>

#include "libs/sensor/test_records.h"
#include "tests/support/status_matchers.h"

namespace oxiward::sensor {
namespace {

using test::IsRefusal;

absl::StatusOr<oximetry::Curve> CurveOf(const std::string& pieces) {
  return ToCurve(Clip(pieces).calibration());
}

TEST(Curve, TwoBeerLambertPiecesGiveTheRightValues) {
  const oximetry::Curve curve = CurveOf(kTwoPieces).value();
  EXPECT_EQ(curve(0.45), 100);
  EXPECT_NEAR(curve(0.7), 90.94, 0.005);
  EXPECT_NEAR(curve(1.0), 80.70, 0.005);
  EXPECT_NEAR(curve(1.3), 71.09, 0.005);
  EXPECT_NEAR(curve(2.0), 51.73, 0.005);
}

TEST(Curve, UpToRIsInclusive) {
  const oximetry::Curve curve =
      CurveOf(R"({"up_to_r": 1, "linear": {"intercept": 110, "slope": -25}},
                                           {"linear": {"intercept": 109.5, "slope": -25}})")
          .value();
  EXPECT_EQ(curve(1), 85);
  EXPECT_NEAR(curve(std::nextafter(1.0, 2.0)), 84.5, 1e-9);
}

TEST(Curve, DownToSpo2BreaksWhereThePieceReachesIt) {
  const oximetry::Curve curve = CurveOf(R"(
      {"down_to_spo2": 85, "linear": {"intercept": 110, "slope": -25}},
      {"down_to_spo2": 70, "polynomial": {"coefficients": [115, -30]}},
      {"linear": {"intercept": 100, "slope": -20}})")
                                    .value();
  EXPECT_THAT(curve.breaks_r(), testing::Pointwise(testing::DoubleNear(1e-9), {1.0, 1.5}));
  EXPECT_DOUBLE_EQ(curve(1.2), 79);
  EXPECT_DOUBLE_EQ(curve(2), 60);
}

TEST(Curve, NotAKnotSplineReproducesACubicAndContinuesWithItsEndSlope) {
  const oximetry::Polynomial cubic{{112, -22, -9, 1.5}};
  for (const std::vector<double>& knots :
       {std::vector{0.5, 0.7, 1.2, 2.0}, std::vector{0.5, 0.6, 0.9, 1.0, 1.6, 2.0}}) {
    v1::Calibration calibration;
    v1::Spline& spline = *calibration.add_pieces()->mutable_spline();
    for (const double r : knots) {
      spline.add_r(r);
      spline.add_spo2(cubic(r));
    }
    const oximetry::Curve curve = ToCurve(calibration).value();
    for (const double r : {0.5, 0.55, 0.8, 1.4, 1.99}) EXPECT_NEAR(curve(r), cubic(r), 1e-9);
    EXPECT_NEAR(curve(2.5), cubic(2) + 0.5 * (-22 - 18 * 2 + 4.5 * 4), 1e-9);
  }
}

TEST(Curve, SplineThroughThreeKnotsIsAParabola) {
  EXPECT_NEAR(CurveOf(R"({"spline": {"r": [0.5, 1, 2], "spo2": [99, 86, 54]}})").value()(1.5), 71,
              1e-9);
}

TEST(Curve, FourWaysOfStoringKnotsAgree) {
  for (const char* spline : {R"("r": [0.4, 0.6, 0.8], "spo2": [100, 95, 90])",
                             R"("r": [0.4, 0.6, 0.8])", R"("spo2": [100, 95, 90])",
                             R"("r": [0.4, 0.8, 1.2], "highest_spo2": 100, "lowest_spo2": 80)"}) {
    const oximetry::Curve curve =
        CurveOf(std::string(R"({"spline": {"interpolation": "LINEAR", )") + spline + "}}").value();
    EXPECT_NEAR(curve(0.5), 97.5, 1e-9) << spline;
    EXPECT_NEAR(curve(2), 60, 1e-9) << spline;
  }
}

TEST(Curve, NeverTurnsBackOutsideTheCheckedRange) {
  // The first peaks at R 0.34, and the second has its lowest point at R 4.
  const oximetry::Curve arch =
      CurveOf(R"({"polynomial": {"coefficients": [94.845, 30.354, -45.06]}})").value();
  EXPECT_NEAR(arch(0.05), 99.96, 0.01);
  EXPECT_EQ(arch(50), 0);
  EXPECT_NEAR(CurveOf(R"({"polynomial": {"coefficients": [110, -40, 5]}})").value()(9), 30, 0.01);
}

TEST(Curve, BadCurveIsRefusedNamingThePiece) {
  const std::string first = R"({"up_to_r": 1, "linear": {"intercept": 110, "slope": -25}},)";
  const auto second = [&](const char* piece) { return CurveOf(first + piece); };
  EXPECT_THAT(second(R"({"linear": {"intercept": 80, "slope": 5}})"), IsRefusal("piece 2 rises"));
  EXPECT_THAT(second(R"({"linear": {"intercept": 108.9, "slope": -25}})"),
              IsRefusal("piece 2 jumps"));
  EXPECT_TRUE(second(R"({"linear": {"intercept": 109, "slope": -25}})").ok());
  EXPECT_THAT(second(R"({"beer_lambert": {"c1": 1, "c2": 2, "c3": 0.5, "c4": 1}})"),
              IsRefusal("piece 2 has a pole (it divides by zero) at R 2"));
  EXPECT_THAT(second(R"({"linear": {"intercept": "NaN"}})"), IsRefusal("piece 2 holds a number"));
  EXPECT_THAT(second(R"({"spline": {"r": [1, 2, 1.5]}})"), IsRefusal("piece 2 has knot 3"));
  EXPECT_THAT(second(R"({"spline": {"r": [1, 2], "spo2": [85]}})"),
              IsRefusal("piece 2 has 2 values"));
  EXPECT_THAT(second(R"({"up_to_r": 0.9, "linear": {}}, {"linear": {}})"),
              IsRefusal("piece 2 ends at"));
}

TEST(Curve, CurveThatWouldAlwaysShowANormalNumberIsRefused) {
  EXPECT_THAT(CurveOf(R"({"linear": {"intercept": 98}})"), IsRefusal("level"));
  EXPECT_THAT(CurveOf(R"({"linear": {"intercept": 200, "slope": -25}})"), IsRefusal("level"));
  EXPECT_THAT(CurveOf(R"({"linear": {"intercept": 110, "slope": 25}})"), IsRefusal("rises"));
}

TEST(Curve, SplineThatOvershootsBetweenFallingKnotsIsRefused) {
  EXPECT_THAT(
      CurveOf(R"({"spline": {"r": [0.4, 0.8, 0.9, 1.6, 2], "spo2": [99, 98, 75, 74, 50]}})"),
      IsRefusal("piece 1 rises"));
}

TEST(Curve, AnyAcceptedCurveFallsAndStaysWithin0To100) {
  std::mt19937 random(1);
  const auto uniform = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  int accepted = 0;
  for (int round = 0; round < 400; ++round) {
    oximetry::Formula formula =
        oximetry::BeerLambert{uniform(0, 1), uniform(1, 4), uniform(0, 2), uniform(0, 2)};
    if (round % 2 == 0) {
      formula = oximetry::Polynomial{
          {uniform(90, 120), uniform(-50, 10), uniform(-9, 9), uniform(-1, 1)}};
    }
    const absl::StatusOr<oximetry::Curve> curve = oximetry::Curve::Create({{.formula = formula}});
    if (!curve.ok()) continue;
    ++accepted;
    double lowest = 100;
    for (int step = -20; step < 400; ++step) {
      const double spo2 = (*curve)(step * 0.05);
      ASSERT_TRUE(spo2 >= 0 && spo2 <= lowest + 0.06) << round << " at R " << step * 0.05;
      lowest = std::min(lowest, spo2);
    }
  }
  EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace oxiward::sensor
