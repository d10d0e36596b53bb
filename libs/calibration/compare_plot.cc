#include <algorithm>
#include <cmath>

#include <absl/strings/str_format.h>

#include "libs/calibration/compare.h"
#include "libs/plot/panel.h"
#include "libs/sensor/calibration.h"

namespace oxiward::calibration {
namespace {

constexpr std::array kCandidateColours = {plot::kSky, plot::kOrange, plot::kPurple, plot::kGreen,
                                          plot::kBlue};
constexpr double kPlotTop = 40;
constexpr double kPlotHeight = 600;

plot::Axis AxisOver(const std::vector<Pair>& pairs, double Pair::*member, const char* label) {
  const auto [low, high] = std::minmax_element(
      pairs.begin(), pairs.end(), [&](auto& a, auto& b) { return a.*member < b.*member; });
  return plot::Axis::Around((*low).*member, (*high).*member, 0.1, label);
}

void DrawCurves(const std::vector<Pair>& pairs, const Comparison& comparison, plot::Svg& svg) {
  const plot::Axis x = AxisOver(pairs, &Pair::r, "R, red over IR modulation");
  plot::Panel panel(svg, {50, kPlotTop, 620, kPlotHeight},
                    absl::StrFormat("Saturation, %%: %d pairs and the curves fitted", pairs.size()),
                    x, AxisOver(pairs, &Pair::spo2, ""));
  std::vector<plot::Point> points;
  points.reserve(pairs.size());
  for (const Pair& pair : pairs) points.push_back({pair.r, pair.spo2});
  panel.Dots(points, plot::kGrey, 2.4, 0.45);

  double key_y = kPlotTop + 24;
  for (size_t i = 0; i < comparison.candidates.size(); ++i) {
    const Candidate& candidate = comparison.candidates[i];
    if (!candidate.calibration.ok()) continue;
    const oximetry::Curve curve = *sensor::ToCurve(*candidate.calibration);
    const bool best = i == comparison.best;
    points.clear();
    for (int step = 0; step <= 200; ++step) {
      const double r = std::lerp(x.low, x.high, step / 200.0);
      points.push_back({r, curve(r)});
    }
    panel.Line(points, kCandidateColours[i], best ? 3 : 1.2);
    points.clear();
    for (const double r : curve.breaks_r()) points.push_back({r, curve(r)});
    panel.Dots(points, kCandidateColours[i], 5, 1);

    svg.Box({500, key_y - 6, 22, best ? 4.0 : 2.0}, kCandidateColours[i], 1);
    svg.Text({530, key_y}, candidate.name + (best ? " (best)" : ""), {.size = 13, .bold = best});
    key_y += 20;
  }
}

void DrawResiduals(const std::vector<Pair>& pairs, const Comparison& comparison, plot::Svg& svg) {
  std::vector<size_t> fitted;
  double widest = 0.5;
  for (size_t i = 0; i < comparison.candidates.size(); ++i) {
    if (!comparison.candidates[i].calibration.ok()) continue;
    fitted.push_back(i);
    widest = std::max(widest, 3 * comparison.candidates[i].bands[0].rms);
  }
  constexpr double kBetween = 34;
  const double pitch = (kPlotHeight + kBetween) / static_cast<double>(fitted.size());
  double top = kPlotTop;
  for (const size_t i : fitted) {
    const Candidate& candidate = comparison.candidates[i];
    const bool last = i == fitted.back();
    plot::Axis x = AxisOver(pairs, &Pair::spo2, last ? "Reference saturation, %" : "");
    x.numbered = last;
    plot::Panel panel(svg, {730, top, 450, pitch - kBetween},
                      absl::StrFormat("%s: held-out error, %.2f points rms", candidate.name,
                                      candidate.bands[0].rms),
                      x, plot::Axis::Around(-widest, widest, 1));
    std::vector<plot::Point> points;
    for (size_t k = 0; k < pairs.size(); ++k) {
      // Those beyond the panel are drawn at its edge.
      points.push_back({pairs[k].spo2, std::clamp(candidate.residuals[k], -widest, widest)});
    }
    panel.Dots(points, kCandidateColours[i], 2, 0.55);
    panel.Level(0, plot::kInk);
    top += pitch;
  }
}

}  // namespace

std::string PlotComparison(const std::vector<Pair>& pairs, const Comparison& comparison) {
  plot::Svg svg(1200, kPlotTop + kPlotHeight + 48);
  DrawCurves(pairs, comparison, svg);
  DrawResiduals(pairs, comparison, svg);
  return svg.Finish("Calibration curves and their residuals");
}

}  // namespace oxiward::calibration
