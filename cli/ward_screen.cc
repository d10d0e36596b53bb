#include "cli/ward_screen.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <iostream>

#include <absl/strings/str_cat.h>
#include <absl/time/clock.h>

#include "cli/describe.h"
#include "libs/runtime/text.h"

namespace oxiward::cli {
namespace {

struct ScreenLine {
  std::string text;
  v1::AlarmPriority priority = v1::ALARM_PRIORITY_UNSPECIFIED;
};

const char* ColourOf(v1::AlarmPriority priority) {
  switch (priority) {
    case v1::ALARM_PRIORITY_UNSPECIFIED:
      return "";
    case v1::ALARM_PRIORITY_LOW:
      return "\x1b[36m";
    case v1::ALARM_PRIORITY_MEDIUM:
      return "\x1b[33m";
    default:
      return "\x1b[1;31m";
  }
}

// Alarms come before beds, so that they are the last thing that a short window loses.
std::vector<ScreenLine> Compose(const WardView& view, const std::string& server,
                                const std::string& trouble) {
  std::vector<ScreenLine> lines;
  lines.push_back({absl::StrCat(absl::FormatTime("%H:%M:%S", absl::Now(), absl::LocalTimeZone()),
                                "  ", server, "  ", view.beds().size(), " beds")});
  if (!trouble.empty()) lines.push_back({"NOT CONNECTED: " + trouble, v1::ALARM_PRIORITY_HIGH});

  std::map<std::string, v1::Bed> beds = view.beds();
  for (const v1::Alarm& alarm : view.alarms()) {
    lines.push_back({"ALARM " + AlarmText(alarm), alarm.priority()});
    if (beds.contains(alarm.bed())) *beds[alarm.bed()].add_alarms() = alarm;
  }
  lines.emplace_back();

  Table table(BedHeadings());
  for (const auto& [id, bed] : beds) table.Add(BedRow(bed));
  const std::vector<std::string> rows = table.Lines();
  auto row = rows.begin();
  lines.push_back({*row++});
  for (const auto& [id, bed] : beds) {
    lines.push_back({*row++});
    if (!bed.alarms().empty()) lines.back().priority = bed.alarms(0).priority();
  }
  return lines;
}

void FitToWindow(std::vector<ScreenLine>& lines) {
  winsize window = {};
  const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_row > 2;
  // The cursor rests on the row under the last line.
  if (!known || lines.size() < window.ws_row) return;
  const size_t kept = window.ws_row - 2;
  const size_t hidden = lines.size() - kept;
  lines.resize(kept);
  lines.push_back(
      {absl::StrCat("... and ", hidden, " more lines; use a taller window, or --units")});
}

}  // namespace

WardScreen::WardScreen()
    : at_terminal_(isatty(STDOUT_FILENO) == 1),
      in_colour_(at_terminal_ && std::getenv("NO_COLOR") == nullptr) {}

void WardScreen::Draw(const WardView& view, const std::string& server, const std::string& trouble) {
  std::vector<ScreenLine> lines = Compose(view, server, trouble);
  if (!at_terminal_) {
    for (const ScreenLine& line : lines) std::cout << runtime::Printable(line.text) << '\n';
    std::cout << '\n';
    return;
  }
  FitToWindow(lines);
  // Long lines are cut and not wrapped, so that going up by their number finds the top again.
  std::string frame = "\x1b[?7l\r";
  if (lines_drawn_ > 0) absl::StrAppend(&frame, "\x1b[", lines_drawn_, "A");
  for (const ScreenLine& line : lines) {
    absl::StrAppend(&frame, "\x1b[2K", in_colour_ ? ColourOf(line.priority) : "",
                    runtime::Printable(line.text), "\x1b[0m\n");
  }
  std::cout << frame << "\x1b[J\x1b[?7h";
  lines_drawn_ = lines.size();
}

}  // namespace oxiward::cli
