#include <gmock/gmock.h>

#include "libs/plot/envelope.h"
#include "libs/plot/panel.h"

namespace oxiward::plot {
namespace {

TEST(Envelope, KeepsAOneSecondDipAndAGapInAWeek) {
  Envelope envelope(1);
  for (int second = 0; second < 7 * 86400; second += 7) {
    if (second < 300'000 || second > 303'600) envelope.Add(second, second == 70'007 ? 61 : 97);
  }
  const std::vector<Point> points = envelope.Points();
  EXPECT_LE(points.size(), 8192);
  EXPECT_THAT(points, testing::Contains(testing::FieldsAre(testing::DoubleNear(70'007, 256), 61)));
  EXPECT_THAT(points, testing::Contains(
                          testing::FieldsAre(testing::DoubleNear(301'800, 256), testing::IsNan())));
}

TEST(Svg, UsersTextStaysText) {
  Svg svg(100, 100);
  Panel(svg, {0, 0, 90, 90}, "<script>", {}, {}).Band(0, 1, kRed, 1, "<script>");
  const std::string drawing = svg.Finish("'><script>");
  EXPECT_THAT(drawing, testing::Not(testing::HasSubstr("<script")));
  EXPECT_THAT(drawing, testing::HasSubstr("aria-label='&#39;&gt;&lt;script&gt;'"));
}

}  // namespace
}  // namespace oxiward::plot
