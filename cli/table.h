#ifndef OXIWARD_CLI_TABLE_H_
#define OXIWARD_CLI_TABLE_H_

#include <string>
#include <vector>

#include "libs/runtime/flags.h"

namespace oxiward::cli {

// Rows of text, for people or for a spreadsheet. Either way, what is in a cell stays text.
class Table {
 public:
  using Row = std::vector<std::string>;

  // Headings are written as CSV has them: "pulse_rate".
  explicit Table(Row headings) : rows_{std::move(headings)} {}

  // REQUIRES: a cell for each heading.
  void Add(Row row) { rows_.push_back(std::move(row)); }

  // Columns in line, a string for each row and the headings first.
  std::vector<std::string> Lines() const;
  // To standard output.
  void Print(bool csv) const;

 private:
  std::vector<Row> rows_;
};

void AddCsvFlag(runtime::Flags& command, bool* csv);

// The columns that UTF-8 text takes, reckoning one for each character.
size_t TextWidth(const std::string& text);

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_TABLE_H_
