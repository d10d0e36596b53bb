#include "libs/wire/ids.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/str_cat.h>

namespace oxiward::wire {
namespace {

constexpr size_t kMaxBedPartBytes = 32;
constexpr size_t kMaxTokenBytes = 64;

bool IsToken(std::string_view text, size_t max_bytes) {
  return !text.empty() && text.size() <= max_bytes && std::ranges::all_of(text, [](char c) {
    return absl::ascii_isalnum(c) || c == '.' || c == '_' || c == '-';
  });
}

bool IsBedPart(std::string_view text) {
  return IsToken(text, kMaxBedPartBytes) && absl::ascii_isalnum(text.front());
}

}  // namespace

absl::Status CheckBedId(std::string_view id) {
  const size_t slash = id.find('/');
  if (slash != std::string_view::npos && IsBedPart(id.substr(0, slash)) &&
      IsBedPart(id.substr(slash + 1))) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(
      Quote(id), " is not a bed id: write unit/bed, such as icu/4, where each part is 1 to ",
      kMaxBedPartBytes, " letters, digits, '.', '_' or '-' and starts with a letter or digit"));
}

std::string_view UnitOf(std::string_view bed_id) { return bed_id.substr(0, bed_id.find('/')); }

absl::Status CheckToken(std::string_view what, std::string_view token) {
  if (IsToken(token, kMaxTokenBytes)) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(std::string(what), " is ", Quote(token),
                                                 ", and must be 1 to ", kMaxTokenBytes,
                                                 " letters, digits, '.', '_' or '-'"));
}

std::string Quote(std::string_view text) {
  constexpr size_t kShownBytes = 80;
  return absl::StrCat("\"", absl::CHexEscape(std::string(text.substr(0, kShownBytes))),
                      text.size() > kShownBytes ? "..." : "", "\"");
}

}  // namespace oxiward::wire
