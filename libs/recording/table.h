#ifndef OXIWARD_LIBS_RECORDING_TABLE_H_
#define OXIWARD_LIBS_RECORDING_TABLE_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/recording/cells.h"
#include "libs/recording/columns.h"

namespace oxiward::recording {

// The shape of a table: its columns and its separator. Until its first row a table is only a
// candidate, since a title can look like a header.
class Table {
 public:
  Table(Layout layout, char separator) : layout_(std::move(layout)), separator_(separator) {}

  // Absent if `line` does not name every channel. If it names some of them, or has the look of a
  // header, `near_miss` is set to what is wrong.
  static absl::StatusOr<std::optional<Table>> FromHeader(std::string_view line,
                                                         const Columns& columns,
                                                         std::string& near_miss);

  // False if `line` has the wrong number of cells.
  bool Split(std::string_view line, Cells& cells);
  // Settles the separator and the width as those of the last Split, which gave a row.
  void Confirm(const Cells& cells);
  // Takes the time's unit from a row of units under the header, and says whether `cells` are one.
  bool TakeUnits(const Cells& cells);

  // Whether its header could hardly be a remark that mentions the channels.
  bool SurelyHeaded() const;
  // Whether both headers have the same names, in whatever order.
  bool NamedLike(const Table& other) const;

  const Layout& layout() const { return layout_; }
  char separator() const { return separator_; }
  bool confirmed() const { return row_width_ > 0; }

 private:
  bool SplitBy(char separator, std::string_view line, Cells& cells) const;

  Layout layout_;
  char separator_;
  size_t row_width_ = 0;
  std::vector<std::string> sorted_keys_;  // Of its header's names.
};

// Whether `line` is a spreadsheet's row of totals or means.
bool IsSummary(std::string_view line);

// Whether `line` is two or more numbers or times, and nothing else.
bool IsAllNumbers(std::string_view line);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_TABLE_H_
