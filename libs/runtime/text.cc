#include "libs/runtime/text.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

namespace oxiward::runtime {
namespace {

constexpr char32_t kReplacement = 0xfffd;
constexpr std::string_view kReplacementBytes = "\xef\xbf\xbd";

struct Character {
  char32_t code = kReplacement;
  std::string_view bytes = kReplacementBytes;
};

// Takes the first character off `text`, or just one byte if it does not start with valid UTF-8.
Character TakeCharacter(std::string_view& text) {
  const std::string_view rest = text;
  text.remove_prefix(1);
  const auto lead = static_cast<unsigned char>(rest[0]);
  if (lead < 0x80) return {lead, rest.substr(0, 1)};

  const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || rest.size() < length) return {};
  char32_t code = lead & (0x7f >> length);
  for (const char byte : rest.substr(1, length - 1)) {
    if ((byte & 0xc0) != 0x80) return {};
    code = code << 6 | (byte & 0x3f);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  if (overlong || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return {};
  text.remove_prefix(length - 1);
  return {code, rest.substr(0, length)};
}

bool ActsOnTerminal(char32_t code) {
  const bool control = code < 0x20 || (code >= 0x7f && code <= 0x9f);
  const bool separator_or_direction =
      (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
  return control || separator_or_direction;
}

}  // namespace

std::string Printable(std::string_view text) {
  std::string printable;
  while (!text.empty()) {
    const Character character = TakeCharacter(text);
    printable += ActsOnTerminal(character.code) ? kReplacementBytes : character.bytes;
  }
  return printable;
}

std::string CsvCell(std::string_view text) {
  std::string cell(text);
  // Spreadsheets skip leading blanks before they look for a formula.
  const size_t first = cell.find_first_not_of(" \t\r\n");
  const bool formula =
      first != std::string::npos && std::string_view("=+-@").find(cell[first]) != std::string::npos;
  if (formula || cell.starts_with('\t') || cell.starts_with('\r')) cell.insert(0, 1, '\'');
  // Where the decimal mark is a comma, spreadsheets split on semicolons.
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return cell;
  return "\"" + absl::StrReplaceAll(cell, {{"\"", "\"\""}}) + "\"";
}

std::string JsonString(std::string_view text) {
  std::string json = "\"";
  while (!text.empty()) {
    const Character character = TakeCharacter(text);
    if (ActsOnTerminal(character.code)) {
      absl::StrAppendFormat(&json, "\\u%04x", static_cast<unsigned>(character.code));
      continue;
    }
    if (character.code == '"' || character.code == '\\') json += '\\';
    json += character.bytes;
  }
  return json + "\"";
}

}  // namespace oxiward::runtime
