#include "libs/calibration/compare.h"

#include <functional>
#include <random>

#include <gmock/gmock.h>

#include "libs/sensor/calibration.h"
#include "tests/support/status_matchers.h"
#include "tests/support/temp_dir.h"

namespace oxiward::calibration {
namespace {

using test::IsRefusal;
using Truth = std::function<double(double)>;

constexpr oximetry::BeerLambert kSmooth{0.45, 3.0, 1.0, 0.7};

std::vector<Pair> NoisyPairs(const Truth& truth, int count, double noise, double highest_r = 2.2) {
  std::mt19937 random(5);
  std::vector<Pair> pairs;
  for (int i = 0; i < count; ++i) {
    const double r = std::uniform_real_distribution(0.52, highest_r)(random);
    pairs.push_back(
        {r, std::min(100.0, truth(r) + std::normal_distribution(0.0, noise)(random)), i});
  }
  return pairs;
}

double WorstMiss(const Candidate& candidate, const Truth& truth) {
  const oximetry::Curve curve = sensor::ToCurve(candidate.calibration.value()).value();
  double worst = 0;
  for (int i = 55; i <= 215; ++i)
    worst = std::max(worst, std::abs(curve(i / 100.0) - truth(i / 100.0)));
  return worst;
}

const Candidate& Named(const Comparison& comparison, const std::string& name) {
  return *std::find_if(comparison.candidates.begin(), comparison.candidates.end(),
                       [&](const Candidate& candidate) { return candidate.name == name; });
}

TEST(Calibrate, RecoversAKnownCurveFromNoisyPairs) {
  const Comparison comparison = Compare(NoisyPairs(kSmooth, 500, 1.5)).value();
  const Candidate& best = comparison.candidates[comparison.best];
  EXPECT_EQ(best.name, "one curve");
  EXPECT_LT(WorstMiss(best, kSmooth), 0.5);
  EXPECT_NEAR(best.bands[0].rms, 1.5, 0.15);
  EXPECT_NEAR(best.bands[0].bias, 0, 0.1);
  EXPECT_EQ(best.bands[1].pairs + best.bands[2].pairs + best.bands[3].pairs + best.bands[4].pairs,
            500);
}

TEST(Calibrate, PiecesBeatOneCurveWhereTheTruthBends) {
  const Truth bent = [](double r) { return r < 0.9 ? kSmooth(r) : kSmooth(0.9) - 14 * (r - 0.9); };
  const Comparison comparison = Compare(NoisyPairs(bent, 300, 0.3)).value();
  const Candidate& pieces = Named(comparison, "pieces");
  EXPECT_LT(pieces.bands[0].rms, 0.6 * Named(comparison, "one curve").bands[0].rms);
  EXPECT_LT(WorstMiss(pieces, bent), 0.3);
  EXPECT_NEAR(pieces.calibration->pieces(0).up_to_r(), 0.9, 0.03);
  EXPECT_EQ(comparison.candidates[comparison.best].name, "pieces");
  EXPECT_LT(WorstMiss(Named(comparison, "spline"), bent), 1);
}

TEST(Calibrate, FindsTheClassicBreakAt70) {
  const Truth classic = [](double r) { return std::max(kSmooth(r), 70 - 15 * (r - 1.3352)); };
  const Comparison comparison = Compare(NoisyPairs(classic, 300, 0.3)).value();
  const Candidate& best = comparison.candidates[comparison.best];
  EXPECT_EQ(best.name, "break at 70");
  EXPECT_EQ(best.calibration->pieces(0).down_to_spo2(), 70);
  EXPECT_NEAR(best.calibration->pieces(1).linear().slope(), -15, 0.3);
}

TEST(Calibrate, ErrorIsMeasuredOnSubjectsThatTheFitNeverSaw) {
  std::vector<PairFile> subjects;
  for (const double offset : {-6.0, -3.0, 0.0}) {
    subjects.push_back({NoisyPairs([&](double r) { return kSmooth(r) + offset; }, 20, 0.01)});
  }
  // Held out, the outer two are 4.5 from the others' mean. In the fit they would be 3.
  const Comparison comparison = Compare(JoinPairs(subjects)).value();
  EXPECT_NEAR(Named(comparison, "one curve").bands[0].rms, 4.5 * std::sqrt(2.0 / 3), 0.05);
}

TEST(Calibrate, FewPairsGetASimpleCurve) {
  const Comparison comparison = Compare(NoisyPairs(kSmooth, 7, 1, 1.2)).value();
  EXPECT_LE(comparison.best, 1);
  EXPECT_THAT(ErrorTable(comparison), testing::HasSubstr("not fitted: too few pairs under 70"));
}

TEST(Calibrate, PairsThatCannotGiveACurveAreRefused) {
  EXPECT_THAT(Compare(NoisyPairs(kSmooth, 5, 1)), IsRefusal("at least 6"));
  EXPECT_THAT(Compare(NoisyPairs(kSmooth, 50, 0.1, 0.6)), IsRefusal("other saturations"));
  EXPECT_THAT(Compare(NoisyPairs([](double r) { return 50 + 20 * r; }, 50, 1)),
              IsRefusal("swapped"));
}

TEST(Pairs, AreReadByNameAndCodesForNoReadingAreSkipped) {
  const test::TempDir folder;
  const PairFile file =
      ReadPairs(
          folder.Write(
              "a",
              "Study\nSubject;SaO₂ (%);Ratio\nA;71;1,234\nA;127;0,5\nB;97,5;0,51\nMean;84;0,9\n"),
          {})
          .value();
  ASSERT_EQ(file.pairs.size(), 2);
  EXPECT_EQ(file.pairs[0].r, 1.234);
  EXPECT_EQ(file.pairs[1].spo2, 97.5);
  EXPECT_THAT(file.warnings, testing::ElementsAre(testing::HasSubstr("line 4")));
  EXPECT_THAT(ReadPairs(folder.Write("b", "r,spo2\n0.5,0.97\n"), {}), IsRefusal("in percent"));
  EXPECT_THAT(ReadPairs(folder.Write("c", "0.5,97\n"), {}), IsRefusal("--columns r,spo2"));
}

TEST(Pairs, BloodGasIsTheReferenceWhereADevicesOwnSpo2IsThereToo) {
  const test::TempDir folder;
  EXPECT_EQ(ReadPairs(folder.Write("a", "r,spo2,SaO2 (%)\n0.5,99,96\n"), {}).value().pairs[0].spo2,
            96);
}

}  // namespace
}  // namespace oxiward::calibration
