#include "libs/calibration/bins.h"

#include <map>

namespace oxiward::calibration {

Bins MakeBins(const std::vector<Pair>& pairs) {
  // About half a point of saturation, over which any curve is straight.
  constexpr double kBinWidthR = 0.02;
  const auto key = [](const Pair& pair) { return static_cast<int>(pair.r / kBinWidthR); };
  std::map<int, Bin> means;
  for (const Pair& pair : pairs) {
    Bin& bin = means[key(pair)];
    ++bin.count;
    bin.r += (pair.r - bin.r) / bin.count;
    bin.spo2 += (pair.spo2 - bin.spo2) / bin.count;
  }
  Bins result{.pairs = static_cast<double>(pairs.size())};
  for (const Pair& pair : pairs) {
    const double error = pair.spo2 - means[key(pair)].spo2;
    result.scatter += error * error;
  }
  for (const auto& entry : means) result.bins.push_back(entry.second);
  return result;
}

double Bins::Within(double from_r, double to_r) const {
  double count = 0;
  for (const Bin& bin : bins) count += bin.r > from_r && bin.r <= to_r ? bin.count : 0;
  return count;
}

}  // namespace oxiward::calibration
