#include "libs/runtime/config_file.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "libs/runtime/status.h"
#include "libs/text/decoder.h"

namespace oxiward::runtime {
namespace {

absl::string_view WithoutComment(absl::string_view text) {
  return absl::StripAsciiWhitespace(text.substr(0, std::min(text.find(" #"), text.find("\t#"))));
}

absl::StatusOr<std::string> ParseConfigValue(absl::string_view text) {
  const absl::string_view value = absl::StripAsciiWhitespace(text);
  if (value.empty() || (value[0] != '"' && value[0] != '\'')) {
    return static_cast<std::string>(WithoutComment(text));
  }
  const size_t close = value.find(value[0], 1);
  if (close == absl::string_view::npos || !WithoutComment(value.substr(close + 1)).empty()) {
    return absl::InvalidArgumentError("put quotes around the whole value, or leave them out");
  }
  return static_cast<std::string>(value.substr(1, close - 1));
}

absl::StatusOr<ConfigLine> ParseConfigLine(absl::string_view text) {
  const size_t equals = WithoutComment(text).find('=');
  ConfigLine line{.value = "true"};
  line.name =
      absl::AsciiStrToLower(absl::StripPrefix(WithoutComment(text.substr(0, equals)), "--"));
  std::replace(line.name.begin(), line.name.end(), '_', '-');
  const auto in_name = [](char c) { return absl::ascii_isalnum(c) || c == '-'; };
  if (line.name.empty() || !std::all_of(line.name.begin(), line.name.end(), in_name)) {
    return absl::InvalidArgumentError("write it as name = value, or start it with #");
  }
  if (equals != absl::string_view::npos) {
    ASSIGN_OR_RETURN(line.value, ParseConfigValue(text.substr(equals + 1)));
  }
  return line;
}

}  // namespace

absl::StatusOr<std::vector<ConfigLine>> ParseConfig(std::string_view bytes) {
  const std::string whole =
      absl::StrReplaceAll(text::Decode(bytes), {{"\r\n", "\n"}, {"\r", "\n"}});
  std::vector<ConfigLine> lines;
  int number = 0;
  for (absl::string_view text : absl::StrSplit(whole, '\n')) {
    ++number;
    text = absl::StripAsciiWhitespace(text);
    if (text.empty() || text[0] == '#' || text[0] == ';') continue;
    absl::StatusOr<ConfigLine> line = ParseConfigLine(text);
    if (!line.ok()) return WithContext(absl::StrCat("line ", number), line.status());
    line->number = number;
    lines.push_back(*std::move(line));
  }
  return lines;
}

}  // namespace oxiward::runtime
