#include "libs/recording/number.h"

#include <charconv>
#include <cmath>
#include <string>

#include "libs/recording/cells.h"

namespace oxiward::recording {
namespace {

std::optional<double> ParsePlain(std::string_view text) {
  double value = 0;
  const char* const end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

// Whether `text` is as in 12,345,678.
bool IsGrouped(std::string_view text, char mark) {
  if (text.starts_with('-')) text.remove_prefix(1);
  if (text.size() < 5 || text.size() % 4 == 0 || text[0] == '0') return false;
  for (size_t i = 0; i < text.size(); ++i) {
    if ((text.size() - i) % 4 == 0 ? text[i] != mark : !IsDigit(text[i])) return false;
  }
  return true;
}

// Gives `cell` with no thousands marks and with a decimal point. Empty if its marks make no sense.
std::string Respell(std::string_view cell, Number& number) {
  const size_t first_at = cell.find_first_of(".,' ");
  const size_t last_at = cell.find_last_of(".,' ");
  const char first = cell[first_at];
  const char last = cell[last_at];
  const bool last_is_decimal =
      (last == '.' || last == ',') && (first_at == last_at || first != last);
  const std::string_view whole = last_is_decimal ? cell.substr(0, last_at) : cell;
  std::string plain(whole);
  if (first_at < whole.size()) {
    if (!IsGrouped(whole, first)) return "";
    std::erase(plain, first);
    number.proves_mark = first == '.' ? ',' : first == ',' ? '.' : 0;
  }
  if (!last_is_decimal) return plain;
  (IsGrouped(cell, last) ? number.doubtful_mark : number.proves_mark) = last;
  return plain.append(".").append(cell.substr(last_at + 1));
}

}  // namespace

std::optional<Number> ParseNumber(std::string_view cell) {
  Number number;
  size_t length = cell.size();
  while (length > 0 && (IsLetter(cell[length - 1]) || cell[length - 1] == '%')) --length;
  if (length < cell.size()) {
    number.unit = cell.substr(length);
    cell = Trim(cell.substr(0, length));
  }
  if (!cell.empty() && cell[0] == '+') cell.remove_prefix(1);

  bool marked = false;
  for (const char c : cell) marked = marked || c == '.' || c == ',' || c == '\'' || c == ' ';
  const std::optional<double> value = marked ? ParsePlain(Respell(cell, number)) : ParsePlain(cell);
  if (!value) return std::nullopt;
  number.value = *value;
  return number;
}

}  // namespace oxiward::recording
