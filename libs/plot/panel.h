#ifndef OXIWARD_LIBS_PLOT_PANEL_H_
#define OXIWARD_LIBS_PLOT_PANEL_H_

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libs/plot/svg.h"

namespace oxiward::plot {

struct Axis {
  double low = 0;
  double high = 1;
  // Written under the horizontal axis.
  std::string label;
  // The values are seconds, and are written as a clock's.
  bool clock = false;
  bool numbered = true;

  // An axis from `low` to `high` with a little room, and at least `least_span` long.
  static Axis Around(double low, double high, double least_span, std::string label = "");
};

// A frame with a title, grid lines and numbers, that is drawn on in its axes' units.
class Panel {
 public:
  // `svg` must outlive this. REQUIRES: each axis has a finite low under a finite high.
  Panel(Svg& svg, Rect frame, std::string_view title, Axis x, Axis y);

  void Line(std::span<const Point> points, const char* colour, double width = 1.5);
  void Dots(std::span<const Point> points, const char* colour, double radius, double opacity);
  // A dashed line across the panel, if it falls within it.
  void Level(double y, const char* colour, std::string_view label = "");
  void Box(Point low, Point high, const char* colour, double opacity, bool outlined = false);
  // The whole height, from one x to another.
  void Band(double from_x, double to_x, const char* colour, double opacity, std::string_view tip);
  // Adds a key above the frame. Keys run from right to left.
  void Key(std::string_view text, const char* colour);

  Point ToPixels(Point point) const;

 private:
  std::vector<Point> ToPixels(std::span<const Point> points) const;

  Svg& svg_;
  Rect frame_;
  Axis x_;
  Axis y_;
  double keys_width_ = 0;
};

// Such as "1:05" and "2:00:30".
std::string ClockText(double seconds);

}  // namespace oxiward::plot

#endif  // OXIWARD_LIBS_PLOT_PANEL_H_
