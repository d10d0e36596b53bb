#ifndef OXIWARD_LIBS_PLOT_ENVELOPE_H_
#define OXIWARD_LIBS_PLOT_ENVELOPE_H_

#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "libs/plot/svg.h"

namespace oxiward::plot {

// A series of any length in bounded memory. It keeps the lowest and the highest value of each
// stretch, so no dip is lost, and the stretches double in length as the series grows.
class Envelope {
 public:
  // Values `step` apart are kept as they are, until there are too many.
  explicit Envelope(double step) : stretch_(step) {}

  // REQUIRES: finite numbers, and x from 0 up.
  void Add(double x, double y);

  // For Panel::Line. Stretches with no value break the line.
  std::vector<Point> Points() const;
  // The lowest and highest values, leaving out `trimmed_share` of the stretches at each extreme.
  // Both are `otherwise` if there are none.
  std::pair<double, double> Range(double otherwise, double trimmed_share = 0) const;

 private:
  struct Extremes {
    double low = NAN;
    double high = NAN;
  };

  double stretch_;
  std::vector<Extremes> stretches_;
};

}  // namespace oxiward::plot

#endif  // OXIWARD_LIBS_PLOT_ENVELOPE_H_
