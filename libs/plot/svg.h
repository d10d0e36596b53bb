#ifndef OXIWARD_LIBS_PLOT_SVG_H_
#define OXIWARD_LIBS_PLOT_SVG_H_

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace oxiward::plot {

// Told apart by people with any common colour blindness (after Okabe and Ito).
inline constexpr const char* kBlue = "#0072b2";
inline constexpr const char* kOrange = "#e69f00";
inline constexpr const char* kGreen = "#009e73";
inline constexpr const char* kRed = "#d55e00";
inline constexpr const char* kPurple = "#cc79a7";
inline constexpr const char* kSky = "#56b4e9";
inline constexpr const char* kGrey = "#8a939c";
inline constexpr const char* kInk = "#1f2933";

// A y of NaN breaks a line.
struct Point {
  double x = 0;
  double y = 0;
};

// In pixels, from the top left.
struct Rect {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
};

struct TextStyle {
  const char* anchor = "start";
  int size = 12;
  const char* colour = kInk;
  bool bold = false;
};

// A drawing on white. All text is escaped, so it may come from users.
class Svg {
 public:
  Svg(double width, double height) : width_(width), height_(height) {}

  void Text(Point at, std::string_view text, const TextStyle& style = {});
  void Line(std::span<const Point> points, const char* colour, double width, bool dashed = false);
  void Dots(std::span<const Point> points, const char* colour, double radius, double opacity);
  // `tip` is shown under the pointer.
  void Box(Rect box, const char* fill, double opacity, const char* outline = "none",
           std::string_view tip = "");

  // What is drawn between these two stays within `box`.
  void BeginClip(Rect box);
  void EndClip() { body_ += "</svg>\n"; }

  // Serves as a file, and inside HTML.
  std::string Finish(std::string_view title) const;

 private:
  double width_;
  double height_;
  std::string body_;
};

// For HTML and XML, in text and in quoted attributes.
std::string Escape(std::string_view text);

}  // namespace oxiward::plot

#endif  // OXIWARD_LIBS_PLOT_SVG_H_
