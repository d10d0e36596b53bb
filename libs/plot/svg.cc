#include "libs/plot/svg.h"

#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include "libs/text/decoder.h"

namespace oxiward::plot {

std::string Escape(std::string_view text) {
  std::string clean = text::RepairUtf8(text);
  std::erase_if(clean, absl::ascii_iscntrl);
  return absl::StrReplaceAll(
      clean, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

void Svg::Text(Point at, std::string_view text, const TextStyle& style) {
  absl::StrAppendFormat(
      &body_, "<text x='%.1f' y='%.1f' text-anchor='%s' font-size='%d' fill='%s'%s>%s</text>\n",
      at.x, at.y, style.anchor, style.size, style.colour, style.bold ? " font-weight='600'" : "",
      Escape(text));
}

void Svg::Line(std::span<const Point> points, const char* colour, double width, bool dashed) {
  std::string path;
  bool drawing = false;
  for (const Point& point : points) {
    const bool finite = std::isfinite(point.y);
    // A move and a line of no length, so that a lone point still shows.
    if (finite) absl::StrAppendFormat(&path, "%c%.1f %.1f", drawing ? 'L' : 'M', point.x, point.y);
    if (finite && !drawing) path += "h0";
    drawing = finite;
  }
  absl::StrAppendFormat(&body_,
                        "<path d='%s' fill='none' stroke='%s' stroke-width='%g' "
                        "stroke-linejoin='round' stroke-linecap='round'%s/>\n",
                        path, colour, width, dashed ? " stroke-dasharray='4 5'" : "");
}

void Svg::Dots(std::span<const Point> points, const char* colour, double radius, double opacity) {
  absl::StrAppendFormat(&body_, "<g fill='%s' fill-opacity='%g'>", colour, opacity);
  for (const Point& point : points) {
    absl::StrAppendFormat(&body_, "<circle cx='%.1f' cy='%.1f' r='%g'/>", point.x, point.y, radius);
  }
  body_ += "</g>\n";
}

void Svg::Box(Rect box, const char* fill, double opacity, const char* outline,
              std::string_view tip) {
  absl::StrAppendFormat(&body_,
                        "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s' "
                        "fill-opacity='%g' stroke='%s'>%s</rect>\n",
                        box.x, box.y, box.width, box.height, fill, opacity, outline,
                        tip.empty() ? "" : "<title>" + Escape(tip) + "</title>");
}

void Svg::BeginClip(Rect box) {
  absl::StrAppendFormat(&body_,
                        "<svg x='%1$.1f' y='%2$.1f' width='%3$.1f' height='%4$.1f' "
                        "viewBox='%1$.1f %2$.1f %3$.1f %4$.1f'>\n",
                        box.x, box.y, box.width, box.height);
}

std::string Svg::Finish(std::string_view title) const {
  return absl::StrFormat(
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %1$g %2$g' width='%1$g' height='%2$g' "
      "role='img' aria-label='%3$s' font-family='system-ui, sans-serif'>\n"
      "<rect width='%1$g' height='%2$g' fill='#fff'/>\n%4$s</svg>\n",
      width_, height_, Escape(title), body_);
}

}  // namespace oxiward::plot
