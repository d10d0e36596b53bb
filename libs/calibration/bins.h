#ifndef OXIWARD_LIBS_CALIBRATION_BINS_H_
#define OXIWARD_LIBS_CALIBRATION_BINS_H_

#include <vector>

#include "libs/calibration/pairs.h"

namespace oxiward::calibration {

// Pairs of nearly one R, as their mean. A search tries thousands of curves, and with these its cost
// does not grow with the number of pairs.
struct Bin {
  double r = 0;
  double spo2 = 0;
  double count = 0;
};

struct Bins {
  std::vector<Bin> bins;  // By rising R.
  double pairs = 0;
  // The squared error within the bins, which no curve can remove.
  double scatter = 0;

  // How many pairs have an R over `from_r`, up to and including `to_r`.
  double Within(double from_r, double to_r) const;
};

Bins MakeBins(const std::vector<Pair>& pairs);

}  // namespace oxiward::calibration

#endif  // OXIWARD_LIBS_CALIBRATION_BINS_H_
