#include "cli/table.h"

#include <algorithm>
#include <iostream>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

#include "libs/runtime/text.h"

namespace oxiward::cli {

size_t TextWidth(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

std::vector<std::string> Table::Lines() const {
  constexpr size_t kGutter = 2;
  std::vector<Row> rows = rows_;
  for (std::string& heading : rows.front()) absl::AsciiStrToUpper(&heading);
  std::vector<size_t> widths(rows.front().size());
  for (Row& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      row[i] = row[i].empty() ? "-" : runtime::Printable(row[i]);
      widths[i] = std::max(widths[i], TextWidth(row[i]));
    }
  }

  std::vector<std::string> lines;
  for (const Row& row : rows) {
    std::string& line = lines.emplace_back();
    for (size_t i = 0; i < row.size(); ++i) {
      line += row[i];
      if (i + 1 < row.size()) line.append(widths[i] - TextWidth(row[i]) + kGutter, ' ');
    }
  }
  return lines;
}

void Table::Print(bool csv) const {
  if (!csv) {
    for (const std::string& line : Lines()) std::cout << line << '\n';
    return;
  }
  const auto append_cell = [](std::string* line, const std::string& cell) {
    *line += runtime::CsvCell(runtime::Printable(cell));
  };
  for (const Row& row : rows_) std::cout << absl::StrJoin(row, ",", append_cell) << '\n';
}

void AddCsvFlag(runtime::Flags& command, bool* csv) {
  command.Add("--csv", csv, "Print CSV in place of a table");
}

}  // namespace oxiward::cli
