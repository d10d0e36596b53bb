#include "services/exporter/hl7.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

namespace oxiward::exporter {

std::string Escape(std::string_view text) {
  constexpr std::string_view kDelimiters = "|^~\\&";
  constexpr std::string_view kLetters = "FSRET";
  // Two quotes alone tell a receiver to erase the value that it has.
  const bool erases = text == "\"\"";
  std::string escaped;
  for (const char c : text) {
    if (const size_t at = kDelimiters.find(c); at != std::string_view::npos) {
      absl::StrAppendFormat(&escaped, "\\%c\\", kLetters[at]);
    } else if (absl::ascii_iscntrl(c) || erases) {
      absl::StrAppendFormat(&escaped, "\\X%02X\\", c);
    } else {
      escaped += c;
    }
  }
  return escaped;
}

std::string Hl7Time(absl::Time time) {
  return absl::FormatTime("%E4Y%m%d%H%M%S+0000", time, absl::UTCTimeZone());
}

Segment& Segment::Set(size_t field, std::string_view value) {
  // MSH-1 is the separator itself.
  const size_t index = fields_.front() == "MSH" ? field - 1 : field;
  if (fields_.size() <= index) fields_.resize(index + 1);
  fields_[index] = value;
  return *this;
}

std::string Segment::Text() const { return absl::StrJoin(fields_, "|") + '\r'; }

std::optional<Acknowledgement> ParseAcknowledgement(std::string_view reply) {
  const absl::string_view text(reply.data(), reply.size());
  for (const absl::string_view line : absl::StrSplit(text, absl::ByAnyChar("\r\n"))) {
    if (line.size() < 4 || line.substr(0, 3) != "MSA") continue;
    std::vector<std::string> fields = absl::StrSplit(line.substr(4), line[3]);
    fields.resize(2);
    for (const char* code : {"AA", "AE", "AR", "CA", "CE", "CR"}) {
      if (fields[0] == code) return Acknowledgement{fields[0], fields[1]};
    }
  }
  return std::nullopt;
}

}  // namespace oxiward::exporter
