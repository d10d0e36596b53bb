#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/ward.h"

namespace oxiward::test {
namespace {

TEST(Tune, ShowsHowManyAlarmsEachChoiceRaisesAndHowMuchLater) {
  Ward ward;
  ward.StartProcessor();
  const Arguments replay = ward.Replay({{30}, {35, 84}, {60}, {80, 84}, {30}}, 100);
  ASSERT_EQ(ward.StartEdge("icu/1", replay).Wait(), 0);

  const Outcome table = ward.Cli({"tune", "--bed", "icu/1", "--spo2-delay", "20,50", "--csv"});
  EXPECT_THAT(table.out, testing::MatchesRegex(
                             "kind,choice,alarms,alarm_s,missed,median_later_s,most_later_s\n"
                             "spo2_low,current,2,[0-9]+,0,0,0\n"
                             "spo2_low,spo2-delay=20,2,[0-9]+,0,5,5\n"
                             "spo2_low,spo2-delay=50,1,[0-9]+,1,35,35\n"))
      << table.err;
  EXPECT_THAT(ward.Cli({"tune", "--bed", "icu/1"}).out,
              testing::HasSubstr("spo2-low=85 depth-time=50"));

  const auto refusal = [&](const Arguments& arguments) {
    const Outcome outcome = ward.Cli(arguments);
    return outcome.exit_code > 0 && outcome.out.empty() ? outcome.err : "";
  };
  EXPECT_THAT(refusal({"tune", "--bed", "icu/1", "--depth-time", "30"}),
              testing::HasSubstr("10, 25, 50 or 100"));
  EXPECT_THAT(refusal({"tune", "--bed", "icu/2"}), testing::HasSubstr("no bed icu/2"));
}

}  // namespace
}  // namespace oxiward::test
