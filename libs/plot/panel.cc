#include "libs/plot/panel.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

#include <absl/strings/str_format.h>

namespace oxiward::plot {
namespace {

constexpr const char* kGridLine = "#e6e9ec";
constexpr const char* kNumberInk = "#52606d";

// Round values along `axis`, at least `spacing` of its `pixels` apart.
std::vector<double> Ticks(const Axis& axis, double pixels, double spacing) {
  const double least = (axis.high - axis.low) * spacing / pixels;
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  double step = power * (least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
  if (axis.clock) {
    constexpr std::array kSteps = {1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600};
    const auto* const found = std::lower_bound(kSteps.begin(), kSteps.end(), least);
    step = found != kSteps.end() ? *found : std::ceil(least / 3600) * 3600;
  }
  std::vector<double> ticks;
  for (auto i = static_cast<int64_t>(std::ceil(axis.low / step - 1e-9));
       static_cast<double>(i) <= axis.high / step + 1e-9; ++i) {
    ticks.push_back(static_cast<double>(i) * step);
  }
  return ticks;
}

}  // namespace

Axis Axis::Around(double low, double high, double least_span, std::string label) {
  const double half = std::max(high - low, least_span) * 0.55;
  return {(low + high) / 2 - half, (low + high) / 2 + half, std::move(label)};
}

std::string ClockText(double seconds) {
  const int64_t s = std::llround(seconds);
  if (s < 3600) return absl::StrFormat("%d:%02d", s / 60, s % 60);
  return absl::StrFormat("%d:%02d:%02d", s / 3600, s / 60 % 60, s % 60);
}

Panel::Panel(Svg& svg, Rect frame, std::string_view title, Axis x, Axis y)
    : svg_(svg), frame_(frame), x_(std::move(x)), y_(std::move(y)) {
  const double bottom = frame.y + frame.height;
  for (const double tick : Ticks(x_, frame.width, 56)) {
    const double at = ToPixels({tick, 0}).x;
    svg.Line(std::array<Point, 2>{{{at, frame.y}, {at, bottom}}}, kGridLine, 1);
    if (!x_.numbered) continue;
    svg.Text({at, bottom + 15}, x_.clock ? ClockText(tick) : absl::StrFormat("%g", tick),
             {"middle", 11, kNumberInk});
  }
  for (const double tick : y_.numbered ? Ticks(y_, frame.height, 20) : std::vector<double>()) {
    const double at = ToPixels({0, tick}).y;
    svg.Line(std::array<Point, 2>{{{frame.x, at}, {frame.x + frame.width, at}}}, kGridLine, 1);
    svg.Text({frame.x - 6, at + 4}, absl::StrFormat("%g", tick), {"end", 11, kNumberInk});
  }
  svg.Box(frame, "none", 1, "#c3cad1");
  if (!title.empty()) svg.Text({frame.x, frame.y - 7}, title, {.size = 13, .bold = true});
  if (!x_.label.empty()) {
    svg.Text({frame.x + frame.width / 2, bottom + 32}, x_.label, {"middle", 12, kNumberInk});
  }
}

Point Panel::ToPixels(Point point) const {
  // Far enough outside to be clipped, and near enough to be written in a few digits.
  const auto share = [](double value, const Axis& axis) {
    return std::clamp((value - axis.low) / (axis.high - axis.low), -20.0, 20.0);
  };
  return {frame_.x + share(point.x, x_) * frame_.width,
          frame_.y + (1 - share(point.y, y_)) * frame_.height};
}

std::vector<Point> Panel::ToPixels(std::span<const Point> points) const {
  std::vector<Point> pixels;
  for (const Point& point : points) pixels.push_back(ToPixels(point));
  return pixels;
}

void Panel::Line(std::span<const Point> points, const char* colour, double width) {
  svg_.BeginClip(frame_);
  svg_.Line(ToPixels(points), colour, width);
  svg_.EndClip();
}

void Panel::Dots(std::span<const Point> points, const char* colour, double radius, double opacity) {
  // More than this only make the file larger.
  constexpr size_t kMaxDots = 2000;
  std::vector<Point> some;
  for (size_t i = 0; i < points.size(); i += 1 + points.size() / kMaxDots)
    some.push_back(points[i]);
  svg_.BeginClip(frame_);
  svg_.Dots(ToPixels(some), colour, radius, opacity);
  svg_.EndClip();
}

void Panel::Level(double y, const char* colour, std::string_view label) {
  if (y < y_.low || y > y_.high) return;
  const std::array ends = {ToPixels({x_.low, y}), ToPixels({x_.high, y})};
  svg_.Line(ends, colour, 1, true);
  if (!label.empty()) svg_.Text({ends[1].x + 5, ends[1].y + 4}, label, {"start", 11, colour});
}

void Panel::Box(Point low, Point high, const char* colour, double opacity, bool outlined) {
  const Point a = ToPixels(low);
  const Point b = ToPixels(high);
  svg_.BeginClip(frame_);
  svg_.Box({a.x, b.y, b.x - a.x, a.y - b.y}, colour, opacity, outlined ? colour : "none");
  svg_.EndClip();
}

void Panel::Band(double from_x, double to_x, const char* colour, double opacity,
                 std::string_view tip) {
  const double left = ToPixels({std::max(from_x, x_.low), 0}).x;
  const double right = ToPixels({std::min(to_x, x_.high), 0}).x;
  if (right < left) return;
  // However short, it is seen.
  svg_.Box({left, frame_.y, std::max(right - left, 1.0), frame_.height}, colour, opacity, "none",
           tip);
}

void Panel::Key(std::string_view text, const char* colour) {
  keys_width_ += 6.6 * static_cast<double>(text.size()) + 26;
  const double x = frame_.x + frame_.width - keys_width_ + 12;
  svg_.Box({x, frame_.y - 16, 10, 10}, colour, 1);
  svg_.Text({x + 14, frame_.y - 7}, text, {"start", 12, kNumberInk});
}

}  // namespace oxiward::plot
