#ifndef OXIWARD_CLI_REPORT_CHARTS_H_
#define OXIWARD_CLI_REPORT_CHARTS_H_

#include <string>

#include "cli/report.h"

namespace oxiward::cli {

// SVG: the whole recording, every series on one time axis.
std::string OverviewChart(const Report& report, const alarms::Settings& settings);

// SVG: the report's close-ups, two to a row.
std::string CloseUpCharts(const Report& report);

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_REPORT_CHARTS_H_
