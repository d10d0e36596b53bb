#include "libs/recording/cells.h"

#include <algorithm>
#include <cstdint>

#include <absl/strings/str_replace.h>

#include "libs/text/decoder.h"

namespace oxiward::recording {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

bool IsBlank(char c) { return c == ' ' || c == '\t'; }

bool StartsNumber(std::string_view text) {
  const size_t digit = text.find_first_not_of("+-.");
  return digit <= 2 && IsDigit(text[digit]);
}

// The length of the value that starts `text`. A comma before a digit is a decimal mark.
size_t ValueLength(std::string_view text) {
  size_t end = text.find_first_of(" \t,;|]})\"'");
  while (end != kNowhere && end + 1 < text.size() && text[end] == ',' && IsDigit(text[end + 1])) {
    end = text.find_first_of(" \t,;|]})\"'", end + 1);
  }
  return std::min(end, text.size());
}

// A number in one of these describes the LED, as in "red: 660 nm", and is not its light.
bool StartsWithLedUnit(std::string_view text) {
  text = Trim(text);
  return (text.starts_with("nm") || text.starts_with("mA")) &&
         (text.size() == 2 || !IsLetter(text[2]));
}

// Where the cell that starts at `at` ends. A separator within its quotes is part of it.
size_t CellEnd(std::string_view line, size_t at, char separator) {
  const char* const text = line.data();
  bool quoted = false;
  const bool has_quotes = at < line.size() && text[at] == '"';
  for (; at < line.size(); ++at) {
    if (has_quotes && text[at] == '"') quoted = !quoted;
    if (!quoted && (text[at] == separator || (separator == ' ' && text[at] == '\t'))) break;
  }
  return at;
}

}  // namespace

std::string_view Trim(std::string_view text) {
  const char* begin = text.data();
  const char* end = begin + text.size();
  while (begin != end && IsBlank(*begin)) ++begin;
  while (begin != end && IsBlank(end[-1])) --end;
  return {begin, static_cast<size_t>(end - begin)};
}

std::string_view Normalize(std::string_view line, std::string& storage) {
  bool plain = true;
  for (const char c : line) plain = plain && ((c >= ' ' && c <= '~') || c == '\t');
  if (plain) return line;

  constexpr char kNoBreak = '\x01';
  const std::string spelled = absl::StrReplaceAll(text::RepairUtf8(line), {{"\u00A0", "\x01"},
                                                                           {"\u202F", "\x01"},
                                                                           {"\u2009", "\x01"},
                                                                           {"\u3000", " "},
                                                                           {"\u2212", "-"},
                                                                           {"\u00B5", "u"},
                                                                           {"\u03BC", "u"},
                                                                           {"\u2082", "2"},
                                                                           {"\uFEFF", ""},
                                                                           {"\u201C", "\""},
                                                                           {"\u201D", "\""},
                                                                           {"\r", ""},
                                                                           {"\x1A", ""}});
  storage.clear();
  for (size_t i = 0; i < spelled.size(); ++i) {
    const auto byte = [&](size_t at) { return static_cast<uint8_t>(spelled[i + at]); };
    if (byte(0) == 0xEF && (byte(1) == 0xBC || (byte(1) == 0xBD && byte(2) <= 0x9E))) {
      // U+FF01 to U+FF5E are the full-width forms of '!' to '~'.
      storage += static_cast<char>(' ' + (byte(1) - 0xBC) * 64 + (byte(2) - 0x80));
      i += 2;
    } else if (byte(0) == 0x1B && byte(1) == '[') {
      for (i += 2; i < spelled.size() && !IsLetter(spelled[i]);) ++i;
    } else if (spelled[i] != kNoBreak) {
      storage += spelled[i];
    } else if (storage.empty() || !IsDigit(storage.back()) || !IsDigit(spelled[i + 1])) {
      storage += ' ';
    }
  }
  return storage;
}

void SplitCells(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  if (separator == ' ') line = Trim(line);
  for (size_t at = 0; at <= line.size();) {
    while (at < line.size() && (line[at] == ' ' || (separator == ' ' && line[at] == '\t'))) ++at;
    const size_t end = CellEnd(line, at, separator);
    std::string_view cell = Trim(line.substr(at, end - at));
    if (cell.size() >= 2 && (cell[0] == '"' || cell[0] == '\'') && cell.back() == cell[0]) {
      cell = Trim(cell.substr(1, cell.size() - 2));
    }
    cells.push_back(cell);
    at = end + 1;
  }
}

void SplitLabelled(std::string_view line, Cells& names, Cells& values) {
  names.clear();
  values.clear();
  size_t name_at = kNowhere;
  for (size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (c == ',' || c == ';' || c == '|' || c == '\t') name_at = kNowhere;
    if (name_at == kNowhere) {
      if (IsLetter(c)) name_at = at;
      continue;
    }
    if (c != '=' && c != ':' && c != '[') continue;
    const size_t value_at = std::min(line.find_first_not_of(" \t\"'", at + 1), line.size());
    const std::string_view rest = line.substr(value_at);
    const size_t length = StartsNumber(rest) ? ValueLength(rest) : 0;
    // Other brackets hold a unit, as in "Time [s]" and "Red [660 nm]".
    const bool holds_value = length > 0 && rest.substr(length, 1) == "]" && line[at - 1] != ' ';
    if (c == '[' && !holds_value) continue;
    names.push_back(line.substr(name_at, at - name_at));
    values.push_back(rest.substr(0, StartsWithLedUnit(rest.substr(length)) ? 0 : length));
    name_at = kNowhere;
    at = value_at + length - 1;
  }
}

std::string_view TakeMonitorTime(std::string_view& line) {
  const size_t start = line.starts_with('[') ? 1 : 0;
  if (line.size() < start + 3 || line[start + 2] != ':') return {};
  const size_t end = std::min(line.find_first_not_of("0123456789:.", start), line.size());
  const std::string_view closing = start == 1 ? "]" : "->";
  const std::string_view rest = Trim(line.substr(end));
  if (!rest.starts_with(closing)) return {};
  const std::string_view time = line.substr(start, end - start);
  line = Trim(rest.substr(closing.size()));
  return time;
}

}  // namespace oxiward::recording
