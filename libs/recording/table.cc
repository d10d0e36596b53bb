#include "libs/recording/table.h"

#include <algorithm>

#include "libs/recording/number.h"

namespace oxiward::recording {
namespace {

// Wider than any export of an oximeter, and it bounds the work spent on a line of noise.
constexpr size_t kMaxColumns = 512;

// Joins cell i + 1 to cell i, with what is between them.
void JoinCells(size_t i, Cells& cells) {
  const char* const end = cells[i + 1].data() + cells[i + 1].size();
  cells[i] = {cells[i].data(), static_cast<size_t>(end - cells[i].data())};
  cells.erase(cells.begin() + i + 1);
}

void SplitHeader(std::string_view line, char separator, Cells& names) {
  SplitCells(line, separator, names);
  if (names.size() > kMaxColumns) names.clear();
  if (separator != ' ') return;
  for (size_t i = 1; i < names.size(); ++i) {
    if (names[i].starts_with('[') || names[i].starts_with('(')) JoinCells(--i, names);
  }
  if (std::any_of(names.begin(), names.end(), [](auto name) { return Name(name).IsProse(); })) {
    names.clear();
  }
}

bool IsWord(std::string_view cell) {
  return std::any_of(cell.begin(), cell.end(), IsLetter) && !IsDigit(cell[0]);
}

// As "red=51234, ir=60321" and "red 660 ir 940" do, which no header does.
bool GivesChannelsValues(const Layout& layout, const Cells& names, char separator) {
  return std::any_of(layout.channels.begin(), layout.channels.end(), [&](auto column) {
    const std::string_view name = names[*column];
    const size_t mark = name.find_last_of("=:");
    const std::string_view value =
        mark == std::string_view::npos ? "" : Trim(name.substr(mark + 1));
    return (!value.empty() && IsDigit(value[0])) ||
           (separator == ' ' && *column + 1 < names.size() && ParseNumber(names[*column + 1]));
  });
}

}  // namespace

absl::StatusOr<std::optional<Table>> Table::FromHeader(std::string_view line,
                                                       const Columns& columns,
                                                       std::string& near_miss) {
  if (std::none_of(line.begin(), line.end(), IsLetter)) return std::nullopt;
  Cells names;
  for (const char separator : kSeparators) {
    SplitHeader(line, separator, names);
    if (names.size() < 2) continue;
    absl::StatusOr<Layout> layout = columns.Find(names);
    // Words parted by spaces are as likely a title, which is no cause to refuse the file.
    if (!layout.ok() && separator == ' ') continue;
    if (!layout.ok()) return layout.status();
    if (layout->Whole()) {
      if (GivesChannelsValues(*layout, names, separator)) break;
      Table table(*std::move(layout), separator);
      for (const std::string_view name : names) table.sorted_keys_.push_back(Name(name).key());
      std::sort(table.sorted_keys_.begin(), table.sorted_keys_.end());
      return table;
    }
    const bool looks_like_header =
        separator != ' ' && std::count_if(names.begin(), names.end(), IsWord) >= 2;
    if (looks_like_header || (layout->ChannelsFound() > 0 && near_miss.empty())) {
      near_miss = columns.ExplainMissing(*layout, names);
    }
    if (looks_like_header) break;
  }
  return std::nullopt;
}

bool Table::SurelyHeaded() const {
  // Spaces make each word of "red ir saturated" a plain name.
  return layout_.plainly_named && (separator_ != ' ' || layout_.time || layout_.counter ||
                                   layout_.width == layout_.channels.size());
}

bool Table::NamedLike(const Table& other) const {
  return sorted_keys_ == other.sorted_keys_ && separator_ == other.separator_;
}

bool Table::SplitBy(char separator, std::string_view line, Cells& cells) const {
  SplitCells(line, separator, cells);
  while (cells.size() > layout_.width && cells.back().empty()) cells.pop_back();
  // A date and its time of day.
  if (separator == ' ' && layout_.time && cells.size() == layout_.width + 1 &&
      cells[*layout_.time + 1].find(':') != std::string_view::npos) {
    JoinCells(*layout_.time, cells);
  }
  return cells.size() == layout_.width || cells.size() == row_width_;
}

bool Table::Split(std::string_view line, Cells& cells) {
  if (confirmed()) return SplitBy(separator_, line, cells);
  if (separator_ != 0 && SplitBy(separator_, line, cells)) return true;
  // Some headers name last columns, such as a note, that most rows leave out.
  const size_t last_channel = **std::max_element(layout_.channels.begin(), layout_.channels.end());
  if (separator_ != 0 && separator_ != ' ' && cells.size() < layout_.width &&
      cells.size() > std::max(last_channel, layout_.time.value_or(0))) {
    return true;
  }
  for (const char separator : kSeparators) {
    if (line.find(separator) == std::string_view::npos) continue;
    if (SplitBy(separator, line, cells) && ParseNumber(cells[last_channel])) {
      separator_ = separator;
      return true;
    }
    // The first separator that is there is the line's own, unless it is a decimal comma.
    if (separator != ',' || line.find(", ") != std::string_view::npos) break;
  }
  const size_t own = kSeparators.find_first_of(line);
  SplitCells(line, own == std::string_view::npos ? ' ' : kSeparators[own], cells);
  return false;
}

void Table::Confirm(const Cells& cells) {
  if (!confirmed()) row_width_ = cells.size();
}

bool Table::TakeUnits(const Cells& cells) {
  if (confirmed() || !layout_.time || *layout_.time >= cells.size()) return false;
  const std::optional<double> unit_s = Name(cells[*layout_.time]).UnitS();
  if (!unit_s || ParseNumber(cells[*layout_.time])) return false;
  layout_.seconds_per_tick = unit_s;
  return true;
}

bool IsSummary(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.empty() || !IsLetter(line[0])) return false;
  const std::string first = Name(line.substr(0, line.find_first_of(kSeparators))).key();
  return first == "total" || first == "sum" || first == "mean" || first == "average";
}

bool IsAllNumbers(std::string_view line) {
  const size_t gap = line.find_first_of(kSeparators);
  return gap != std::string_view::npos && line.find_first_of("0123456789") < gap &&
         line.find_first_not_of("0123456789+-.eETZ:/\"\t;|, ") == std::string_view::npos;
}

}  // namespace oxiward::recording
