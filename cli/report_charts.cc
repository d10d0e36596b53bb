#include "cli/report_charts.h"

#include <algorithm>
#include <cmath>
#include <set>

#include <absl/strings/str_format.h>

#include "libs/plot/panel.h"

namespace oxiward::cli {
namespace {

using plot::Axis;
using plot::Panel;

constexpr double kChartWidth = 1200;
constexpr double kChartLeft = 104;
constexpr double kChartRight = 84;
constexpr double kTitleHeight = 32;
constexpr double kLaneHeight = 18;

const char* StatusColour(oximetry::Status status) {
  switch (status) {
    case oximetry::Status::kOk:
      return plot::kGreen;
    case oximetry::Status::kSearching:
      return plot::kGrey;
    case oximetry::Status::kProbeOff:
      return plot::kPurple;
    case oximetry::Status::kPoorSignal:
      return plot::kSky;
    case oximetry::Status::kPulseLost:
      return plot::kRed;
    case oximetry::Status::kSensorFault:
      return plot::kOrange;
    case oximetry::Status::kNoData:
      break;
  }
  return plot::kInk;
}

// As on the nurse station.
const char* PriorityColour(alarms::Priority priority) {
  return priority == alarms::Priority::kHigh     ? "#d7191c"
         : priority == alarms::Priority::kMedium ? "#f2c200"
                                                 : "#19b7d1";
}

// Stacks panels down the page.
class Overview {
 public:
  Overview(const Report& report, double height) : report_(report), svg_(kChartWidth, height) {}

  Panel Add(std::string_view title, double height, const Axis& y, bool numbers_time = false) {
    if (!title.empty()) top_ += kTitleHeight;
    const Axis time{0, std::max(1.0, static_cast<double>(report_.seconds)), "", true, numbers_time};
    Panel panel(svg_, {kChartLeft, top_, kChartWidth - kChartLeft - kChartRight, height}, title,
                time, y);
    top_ += height + (numbers_time ? 14 : 0);
    return panel;
  }

  // A panel that is shaded wherever the numbers are withheld.
  Panel AddShaded(std::string_view title, double height, const Axis& y, bool numbers_time = false) {
    Panel panel = Add(title, height, y, numbers_time);
    for (const Report::StatusRun& run : report_.statuses) {
      if (run.status != oximetry::Status::kOk) Shade(panel, run, 0.13);
    }
    return panel;
  }

  void AddLanes(const std::set<alarms::Kind>& kinds) {
    Panel lane = AddLane("Status and alarms", "status", kinds.empty());
    std::set<oximetry::Status, std::greater<>> seen;
    for (const Report::StatusRun& run : report_.statuses) {
      Shade(lane, run, 0.85);
      seen.insert(run.status);
    }
    for (const oximetry::Status status : seen)
      lane.Key(oximetry::Name(status), StatusColour(status));
    for (const alarms::Kind kind : kinds) {
      Panel alarm_lane = AddLane("", alarms::Name(kind), kind == *kinds.rbegin());
      for (const Report::AlarmRun& run : report_.alarm_runs) {
        if (run.alarm.kind != kind) continue;
        alarm_lane.Band(static_cast<double>(run.first - 1), static_cast<double>(run.last),
                        PriorityColour(alarms::RowOf(kind).priority), 1,
                        alarms::Message(run.alarm));
      }
    }
  }

  std::string Finish() const {
    return svg_.Finish("The recording's readings, evidence and alarms");
  }
  plot::Svg& svg() { return svg_; }

 private:
  Panel AddLane(std::string_view title, std::string_view name, bool last) {
    Panel lane = Add(title, kLaneHeight, {.numbered = false}, last);
    const plot::Point corner = lane.ToPixels({0, 0});
    svg_.Text({corner.x - 6, corner.y - 5}, name, {.anchor = "end"});
    return lane;
  }

  static void Shade(Panel& panel, const Report::StatusRun& run, double opacity) {
    std::string tip(oximetry::Name(run.status));
    if (run.reason != oximetry::Reason::kNone) tip.append(": ").append(oximetry::Name(run.reason));
    panel.Band(static_cast<double>(run.first - 1), static_cast<double>(run.last),
               StatusColour(run.status), opacity, tip);
  }

  const Report& report_;
  plot::Svg svg_;
  double top_ = 0;
};

void DrawVitals(const Report& report, const alarms::Settings& settings, Overview& chart) {
  const auto limit = [](const char* name, float value) {
    return absl::StrFormat("%s %g", name, value);
  };
  const double lowest = std::min<double>(report.spo2.Range(100).first, settings.spo2_low_limit_pct);
  Panel spo2 = chart.AddShaded("SpO₂, %", 160, {lowest - 3, 101});
  spo2.Level(settings.spo2_low_limit_pct, plot::kOrange, limit("low", settings.spo2_low_limit_pct));
  spo2.Level(settings.desaturation_limit_pct, plot::kRed,
             limit("desat.", settings.desaturation_limit_pct));
  if (const float high = settings.spo2_high_limit_pct; high > 0) {
    spo2.Level(high, plot::kOrange, limit("high", high));
  }
  spo2.Line(report.spo2.Points(), plot::kBlue, 2);

  const auto [slowest, fastest] = report.pulse.Range(80);
  Panel pulse = chart.AddShaded("Pulse, beats a minute", 100, Axis::Around(slowest, fastest, 30));
  pulse.Level(settings.pulse_low_limit_bpm, plot::kOrange,
              limit("low", settings.pulse_low_limit_bpm));
  pulse.Level(settings.pulse_high_limit_bpm, plot::kOrange,
              limit("high", settings.pulse_high_limit_bpm));
  pulse.Line(report.pulse.Points(), plot::kGreen, 2);

  // One jolt of the sensor would flatten all the rest.
  const auto [trough, peak] = report.wave.Range(0, 0.02);
  chart
      .AddShaded("Pulse wave, % of the IR light", 110, Axis::Around(1.3 * trough, 1.3 * peak, 0.02),
                 true)
      .Line(report.wave.Points(), plot::kInk, 0.6);
}

void DrawEvidence(const Report& report, const oximetry::Options& options, Overview& chart) {
  Panel strength = chart.AddShaded("Probe-off evidence: signal strength, %", 90,
                                   {.low = -2.8, .high = 1.5, .numbered = false});
  for (const double value : {0.01, 0.1, 1.0, 10.0}) {
    const plot::Point at = strength.ToPixels({0, std::log10(value)});
    chart.svg().Text({at.x - 6, at.y + 4}, absl::StrFormat("%g", value), {"end", 11, "#52606d"});
  }
  const bool high = options.sensitivity == oximetry::Sensitivity::kHigh;
  const double floor_pct = high ? options.high_floor_pct : options.normal_floor_pct;
  strength.Level(std::log10(floor_pct), plot::kRed, absl::StrFormat("floor %g", floor_pct));
  strength.Line(report.log_strength.Points(), plot::kInk);

  Panel likeness = chart.AddShaded("Probe-off evidence: likeness to a pulse", 100, {-0.3, 1.08});
  likeness.Line(report.energy_ratio.Points(), plot::kOrange, 1.2);
  likeness.Line(report.density.Points(), plot::kBlue, 1.2);
  likeness.Line(report.correlation.Points(), plot::kGreen, 1.2);
  likeness.Key("red-IR correlation", plot::kGreen);
  likeness.Key("energy ratio", plot::kOrange);
  likeness.Key("pulse density", plot::kBlue);

  const auto [least, most] = report.skew.Range(0, 0.02);
  Panel skew = chart.AddShaded("Probe-off evidence: skew of the slope (positive for a pulse)", 80,
                               Axis::Around(std::min(least, -0.5), std::max(most, 1.0), 1), true);
  skew.Level(0, plot::kGrey);
  skew.Line(report.skew.Points(), plot::kInk, 1.2);
}

}  // namespace

std::string OverviewChart(const Report& report, const alarms::Settings& settings) {
  std::set<alarms::Kind> kinds;
  for (const Report::AlarmRun& run : report.alarm_runs) kinds.insert(run.alarm.kind);
  constexpr double kHeightWithoutAlarms = 936;
  Overview chart(report, kHeightWithoutAlarms + kLaneHeight * static_cast<double>(kinds.size()));
  chart.AddLanes(kinds);
  DrawVitals(report, settings, chart);
  DrawEvidence(report, settings.oximetry, chart);
  return chart.Finish();
}

std::string CloseUpCharts(const Report& report) {
  constexpr double kRowHeight = 140;
  constexpr double kBetween = 70;
  constexpr double kWidth = (kChartWidth - kChartLeft - kChartRight - kBetween) / 2;
  const size_t rows = (report.close_ups.size() + 1) / 2;
  plot::Svg svg(kChartWidth, kRowHeight * static_cast<double>(rows));
  for (size_t i = 0; i < report.close_ups.size(); ++i) {
    const Report::CloseUp& close_up = report.close_ups[i];
    double low = 0, high = 0;
    for (const plot::Point& point : close_up.wave) {
      low = std::fmin(low, point.y);
      high = std::fmax(high, point.y);
    }
    const auto end_s = static_cast<double>(close_up.second);
    const size_t row = i / 2;
    const plot::Rect frame{kChartLeft + (i % 2 == 1 ? kWidth + kBetween : 0),
                           26 + kRowHeight * static_cast<double>(row), kWidth, 88};
    Panel(svg, frame, close_up.title + ", at " + plot::ClockText(end_s),
          {std::max(0.0, end_s - Report::kCloseUpS), end_s, "", true},
          Axis::Around(low, high, 0.02))
        .Line(close_up.wave, plot::kInk, 1.1);
  }
  return svg.Finish("Close-ups of the pulse wave");
}

}  // namespace oxiward::cli
