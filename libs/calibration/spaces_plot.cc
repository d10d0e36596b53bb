#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <absl/strings/str_format.h>

#include "libs/calibration/spaces.h"
#include "libs/plot/panel.h"

namespace oxiward::calibration {
namespace {

constexpr const char* kOnColour = plot::kBlue;
constexpr const char* kOffColour = plot::kRed;

class SpacesPlot {
 public:
  SpacesPlot(const v1::SensorRecord& record, const Examples& examples, const LearnedSpaces& learned)
      : record_(record), examples_(examples), learned_(learned) {}

  // Every channel's ratios, side by side.
  void DrawChannels(plot::Svg& svg, plot::Rect frame) const {
    std::vector<size_t> channels;
    for (size_t i = 0; i < static_cast<size_t>(record_.channels_size()); ++i) {
      if (i != learned_.normalize_by) channels.push_back(i);
    }
    plot::Panel panel(svg, frame,
                      absl::StrFormat("Modulation over that at %d nm", Nm(learned_.normalize_by)),
                      {.high = static_cast<double>(channels.size()),
                       .label = "Wavelength, nm",
                       .numbered = false},
                      AxisFor(channels));
    panel.Level(1, plot::kGrey);
    for (size_t k = 0; k < channels.size(); ++k) {
      const size_t channel = channels[k];
      const auto left = static_cast<double>(k);
      const auto& chosen = learned_.chosen.channels;
      const bool used = std::find(chosen.begin(), chosen.end(), channel) != chosen.end();
      if (used) panel.Band(left + 0.04, left + 0.96, plot::kGreen, 0.1, "used in the spaces");
      panel.Dots(Strip(examples_.off, channel, left + 0.18), kOffColour, 1.8, 0.4);
      panel.Dots(Strip(examples_.on, channel, left + 0.54), kOnColour, 1.8, 0.4);
      svg.Text({panel.ToPixels({left + 0.5, 0}).x, frame.y + frame.height + 15},
               absl::StrCat(Nm(channel)), {.anchor = "middle", .bold = used});
    }
    panel.Key("used", plot::kGreen);
    panel.Key("off", kOffColour);
    panel.Key("on", kOnColour);
  }

  // Two channels against each other, with the spaces as they look from that side.
  void DrawPair(plot::Svg& svg, plot::Rect frame, const Subset& pair, bool large) const {
    const size_t across = pair.channels[0];
    const size_t up = pair.channels[1];
    plot::Axis x = AxisFor({across});
    const plot::Axis y = AxisFor({up});
    if (large) x.label = absl::StrFormat("Ratio at %d nm", Nm(across));
    plot::Panel panel(svg, frame,
                      absl::StrFormat("%s%d against %d nm, gap %.2f", large ? "The spaces: " : "",
                                      Nm(up), Nm(across), pair.gap),
                      x, y);
    for (const bool on : {true, false}) {
      const char* colour = on ? kOnColour : kOffColour;
      const v1::ProbeSpaces::Box& box = on ? learned_.spaces.on(0) : learned_.spaces.off(0);
      const plot::Axis wide = RangeIn(box, across).value_or(plot::Axis{-1, 2 * x.high});
      const plot::Axis tall = RangeIn(box, up).value_or(plot::Axis{-1, 2 * y.high});
      if (large) panel.Box({wide.low, tall.low}, {wide.high, tall.high}, colour, 0.08, true);
      std::vector<plot::Point> points;
      for (const Modulations& second : on ? examples_.on : examples_.off) {
        points.push_back({Ratio(second, across), Ratio(second, up)});
      }
      panel.Dots(points, colour, large ? 2.4 : 1.6, 0.45);
    }
  }

 private:
  uint32_t Nm(size_t channel) const {
    return record_.channels(static_cast<int>(channel)).wavelength_nm();
  }

  double Ratio(const Modulations& second, size_t channel) const {
    return second[channel] / second[learned_.normalize_by];
  }

  std::optional<plot::Axis> RangeIn(const v1::ProbeSpaces::Box& box, size_t channel) const {
    for (const v1::ProbeSpaces::Range& range : box.ranges()) {
      if (range.wavelength_nm() == Nm(channel)) return plot::Axis{range.min(), range.max()};
    }
    return std::nullopt;
  }

  plot::Axis AxisFor(const std::vector<size_t>& channels) const {
    // A dark sensor's noise can give any ratio at all.
    constexpr double kLargestShown = 10;
    double low = 1, high = 1;
    for (const size_t channel : channels) {
      for (const auto* seconds : {&examples_.on, &examples_.off}) {
        for (const Modulations& second : *seconds) {
          low = std::min(low, Ratio(second, channel));
          high = std::max(high, std::min(Ratio(second, channel), kLargestShown));
        }
      }
    }
    return plot::Axis::Around(low * 0.9, high * 1.1, 0.2);
  }

  // The golden ratio scatters the dots evenly across the strip.
  std::vector<plot::Point> Strip(const std::vector<Modulations>& seconds, size_t channel,
                                 double left) const {
    std::vector<plot::Point> points;
    for (const Modulations& second : seconds) {
      const double across = std::fmod(static_cast<double>(points.size()) * 0.618034, 1);
      points.push_back({left + 0.28 * across, Ratio(second, channel)});
    }
    return points;
  }

  const v1::SensorRecord& record_;
  const Examples& examples_;
  const LearnedSpaces& learned_;
};

}  // namespace

std::string PlotSpaces(const v1::SensorRecord& record, const Examples& examples,
                       const LearnedSpaces& learned) {
  const SpacesPlot drawing(record, examples, learned);
  const std::vector<Subset>& pairs = learned.ranked[1];
  const size_t runners_up = std::min<size_t>(pairs.size() - 1, 4);
  plot::Svg svg(1200, runners_up > 0 ? 750 : 500);
  drawing.DrawChannels(svg, {50, 40, 560, 410});
  drawing.DrawPair(svg, {680, 40, 500, 410}, pairs[0], true);
  if (runners_up > 0) svg.Text({50, 512}, "The next best pairs", {.size = 14, .bold = true});
  for (size_t i = 0; i < runners_up; ++i) {
    drawing.DrawPair(svg, {50 + 295.0 * static_cast<double>(i), 545, 245, 175}, pairs[i + 1],
                     false);
  }
  return svg.Finish("The ratios of a sensor on and off the patient");
}

}  // namespace oxiward::calibration
