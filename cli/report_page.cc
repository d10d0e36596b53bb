#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include "cli/report.h"
#include "cli/report_charts.h"
#include "libs/plot/panel.h"

namespace oxiward::cli {
namespace {

using plot::ClockText;
using plot::Escape;

constexpr char kReportHead[] = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1f2933; background: #fff; max-width: 1200px;
       margin: 24px auto; padding: 0 16px; }
body > :not(svg) { margin-inline: 8.7% 7%; }
body > svg { display: block; width: 100%; height: auto; }
h1 { font-size: 24px; margin-block: 0 2px; overflow-wrap: anywhere; }
h2 { font-size: 18px; margin-block: 24px 6px; }
p { color: #52606d; margin-block: 2px; }
.warning { color: #8a4b00; }
dl { display: flex; flex-wrap: wrap; gap: 8px 44px; margin-block: 16px 4px; }
dt { color: #52606d; font-size: 13px; }
dd { font-size: 24px; font-weight: 600; margin: 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: 4px 28px 4px 0; border-bottom: 1px solid #e6e9ec; }
footer { color: #52606d; font-size: 13px; margin-block: 28px; }
</style>
)";

std::string ReportFigures(const Report& report) {
  std::string html = "<dl>";
  const auto add = [&html](const char* name, const std::string& value) {
    absl::StrAppend(&html, "<div><dt>", name, "</dt><dd>", value, "</dd></div>");
  };
  const auto all = static_cast<double>(report.seconds);
  const auto shown = static_cast<double>(report.seconds_shown);
  add("Length", ClockText(all));
  add("With a reading", absl::StrFormat("%.0f %%", shown > 0 ? 100 * shown / all : 0));
  if (shown > 0) {
    add("Mean SpO₂", absl::StrFormat("%.1f %%", report.spo2_sum / shown));
    add("Lowest SpO₂", absl::StrFormat("%.1f %%", report.spo2.Range(0).first));
    add("Under 90 %", ClockText(static_cast<double>(report.seconds_under_90)));
    add("Mean pulse", absl::StrFormat("%.0f", report.pulse_sum / shown));
  }
  add("Alarms", absl::StrCat(report.alarm_runs.size()));
  return html + "</dl>\n";
}

std::string ReportAlarms(const Report& report) {
  if (report.alarm_runs.empty()) return "";
  std::string html =
      "<h2>Alarms</h2>\n<table>\n<tr><th>From<th>For<th>Kind<th>Priority<th>Detail\n";
  for (const Report::AlarmRun& run : report.alarm_runs) {
    const alarms::KindRow& kind = alarms::RowOf(run.alarm.kind);
    absl::StrAppendFormat(
        &html, "<tr><td>%s<td>%s<td>%s<td>%s<td>%s\n", ClockText(static_cast<double>(run.first)),
        ClockText(static_cast<double>(run.last - run.first + 1)), Escape(kind.name),
        Escape(alarms::Name(kind.priority)), Escape(alarms::Message(run.alarm)));
  }
  return html + "</table>\n";
}

}  // namespace

std::string ReportPage(const Report& report, const ReportSubject& subject) {
  const oximetry::Options& options = subject.settings.oximetry;
  std::string html =
      absl::StrCat(kReportHead, "<title>", Escape(subject.file), " - Oxiward</title>\n<body>\n<h1>",
                   Escape(subject.file), "</h1>\n");
  absl::StrAppendFormat(
      &html, "<p>Sensor %s, %.4g Hz. Limits: %s. Averaging %d s, %s sensitivity.</p>\n",
      Escape(subject.record.model()), subject.rate_hz, Escape(subject.profile), options.averaging_s,
      options.sensitivity == oximetry::Sensitivity::kHigh ? "high" : "normal");
  if (!subject.record.note().empty()) {
    absl::StrAppend(&html, "<p>", Escape(subject.record.note()), "</p>\n");
  }
  for (const std::string& warning : subject.warnings) {
    absl::StrAppend(&html, "<p class='warning'>Warning: ", Escape(warning), "</p>\n");
  }
  absl::StrAppend(&html, ReportFigures(report), OverviewChart(report, subject.settings),
                  ReportAlarms(report));
  if (!report.close_ups.empty()) {
    absl::StrAppend(&html, "<h2>The pulse wave, close up</h2>\n", CloseUpCharts(report));
  }
  return html +
         "<footer>Made by Oxiward, which is not a cleared medical device.</footer>\n</html>\n";
}

}  // namespace oxiward::cli
