#include "libs/plot/envelope.h"

#include <algorithm>

namespace oxiward::plot {

void Envelope::Add(double x, double y) {
  // A few to a pixel of a wide screen.
  constexpr size_t kMaxStretches = 4096;
  // A value on the edge between two stretches must fall in the same one despite rounding.
  const auto place = [&] { return x / stretch_ + 1e-6; };
  while (place() >= kMaxStretches) {
    stretches_.resize(kMaxStretches);
    for (size_t i = 0; i < kMaxStretches / 2; ++i) {
      const Extremes a = stretches_[2 * i];
      const Extremes b = stretches_[2 * i + 1];
      stretches_[i] = {std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
    }
    stretches_.resize(kMaxStretches / 2);
    stretch_ *= 2;
  }
  const auto i = static_cast<size_t>(place());
  if (i >= stretches_.size()) stretches_.resize(i + 1);
  stretches_[i] = {std::fmin(stretches_[i].low, y), std::fmax(stretches_[i].high, y)};
}

std::vector<Point> Envelope::Points() const {
  std::vector<Point> points;
  for (size_t i = 0; i < stretches_.size(); ++i) {
    const double x = static_cast<double>(i) * stretch_;
    auto [first, second] = stretches_[i];
    if (i > 0 && first < stretches_[i - 1].low) std::swap(first, second);
    points.push_back({x, first});
    if (stretches_[i].low < stretches_[i].high) points.push_back({x + stretch_ / 2, second});
  }
  return points;
}

std::pair<double, double> Envelope::Range(double otherwise, double trimmed_share) const {
  std::vector<double> lows, highs;
  for (const Extremes& stretch : stretches_) {
    if (std::isnan(stretch.low)) continue;
    lows.push_back(stretch.low);
    highs.push_back(stretch.high);
  }
  if (lows.empty()) return {otherwise, otherwise};
  std::sort(lows.begin(), lows.end());
  std::sort(highs.rbegin(), highs.rend());
  const auto trimmed = static_cast<size_t>(trimmed_share * static_cast<double>(lows.size()));
  return {lows[trimmed], highs[trimmed]};
}

}  // namespace oxiward::plot
