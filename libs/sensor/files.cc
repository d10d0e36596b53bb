#include "libs/sensor/files.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <google/protobuf/util/json_util.h>

#include "libs/sensor/catalogue.h"
#include "libs/sensor/eeprom.h"
#include "libs/sensor/record.h"
#include "libs/text/decoder.h"
#include "libs/text/file.h"

namespace oxiward::sensor {
namespace {

constexpr size_t kMaxRecordFileBytes = 1 << 20;
constexpr size_t kMaxCatalogueFileBytes = 8 << 20;

size_t StringLength(std::string_view json) {
  size_t end = 1;
  while (end < json.size() && json[end] != '"') end += json[end] == '\\' ? 2 : 1;
  return std::min(end + 1, json.size());
}

// Drops the // comments that editors allow. Quotes the bare NaN and Infinity that Python writes,
// so that they are refused by the piece that holds them and not as bad syntax.
std::string TidyJson(std::string_view json) {
  std::string tidy;
  while (!json.empty()) {
    size_t length = json[0] == '"' ? StringLength(json) : 1;
    std::string_view quote;
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (!json.starts_with(word)) continue;
      length = word.size();
      quote = "\"";
    }
    if (json.starts_with("//")) {
      length = std::min(json.find_first_of("\r\n"), json.size());
    } else {
      tidy.append(quote).append(json.substr(0, length)).append(quote);
    }
    json.remove_prefix(length);
  }
  return tidy;
}

absl::Status ParseJson(std::string_view bytes, const char* what,
                       google::protobuf::Message& message) {
  const std::string json = TidyJson(text::Decode(bytes));
  const absl::string_view trimmed = absl::StripAsciiWhitespace(json);
  if (trimmed.empty()) return absl::InvalidArgumentError(absl::StrCat("the ", what, " is empty"));
  if (trimmed[0] != '{') {
    return absl::InvalidArgumentError(absl::StrCat(
        "this is not a ", what, ": it starts with ",
        text::Quote({trimmed.data(), std::min<size_t>(trimmed.size(), 20)}), " and not with {"));
  }
  google::protobuf::util::JsonParseOptions options;
  options.case_insensitive_enum_parsing = true;
  const auto status = google::protobuf::util::JsonStringToMessage(json, &message, options);
  if (status.ok()) return absl::OkStatus();
  // Protobuf's message quotes the file, on several lines and with a caret under the place.
  constexpr size_t kMaxCauseBytes = 240;
  std::string cause = status.message().ToString().substr(0, kMaxCauseBytes);
  std::replace_if(
      cause.begin(), cause.end(), [](char c) { return c < ' ' || c > '~'; }, ' ');
  cause = absl::StrReplaceAll(cause, {{"^", ""}});
  absl::RemoveExtraAsciiWhitespace(&cause);
  return absl::InvalidArgumentError(
      absl::StrCat("not a valid ", what, " (", cause, "); docs/sensors.md lists the fields"));
}

std::string PrintJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  options.preserve_proto_field_names = true;
  std::string json;
  // It fails only on a time out of range, which CheckPartial refuses.
  if (!google::protobuf::util::MessageToJsonString(message, &json, options).ok()) json.clear();
  return json;
}

template <typename Message>
absl::StatusOr<Message> LoadWith(absl::StatusOr<Message> (*parse)(std::string_view),
                                 const std::filesystem::path& path, size_t max_bytes) {
  const absl::StatusOr<std::string> bytes = text::ReadWhole(path, max_bytes);
  if (!bytes.ok()) return bytes.status();
  absl::StatusOr<Message> message = parse(*bytes);
  if (!message.ok()) return text::InFile(path, message.status());
  return message;
}

}  // namespace

absl::StatusOr<v1::SensorRecord> ParseRecord(std::string_view bytes) {
  if (LooksLikeEeprom(bytes)) return UnpackEeprom(bytes);
  v1::SensorRecord record;
  absl::Status status = ParseJson(bytes, "sensor record", record);
  if (status.ok()) status = CheckPartial(record);
  if (!status.ok()) return status;
  return record;
}

absl::StatusOr<v1::SensorCatalogue> ParseCatalogue(std::string_view bytes) {
  v1::SensorCatalogue catalogue;
  absl::Status status = ParseJson(bytes, "sensor catalogue", catalogue);
  if (status.ok()) status = Validate(catalogue);
  if (!status.ok()) return status;
  return catalogue;
}

absl::StatusOr<v1::SensorRecord> LoadRecord(const std::filesystem::path& path) {
  return LoadWith(ParseRecord, path, kMaxRecordFileBytes);
}

absl::StatusOr<v1::SensorCatalogue> LoadCatalogue(const std::filesystem::path& path) {
  return LoadWith(ParseCatalogue, path, kMaxCatalogueFileBytes);
}

std::string ToJson(const v1::SensorRecord& record) { return PrintJson(record); }
std::string ToJson(const v1::SensorCatalogue& catalogue) { return PrintJson(catalogue); }

}  // namespace oxiward::sensor
