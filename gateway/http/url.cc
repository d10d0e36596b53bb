#include "gateway/http/url.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

namespace oxiward::gateway::http {
namespace {

// Decodes in place. False if a '%' lacks its two hexadecimal digits.
bool PercentDecode(std::string& text) {
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '%') {
      decoded += text[i];
      continue;
    }
    const std::string digits = text.substr(i + 1, 2);
    if (digits.size() != 2 || !std::all_of(digits.begin(), digits.end(), absl::ascii_isxdigit)) {
      return false;
    }
    decoded += absl::HexStringToBytes(digits);
    i += 2;
  }
  text = std::move(decoded);
  return true;
}

bool IsAlphanumericOr(std::string_view others, char c) {
  return absl::ascii_isalnum(c) || others.find(c) != std::string_view::npos;
}

}  // namespace

absl::StatusOr<Target> ParseTarget(std::string_view target) {
  if (!target.starts_with('/')) return absl::InvalidArgumentError("the path must start with /");
  using Pair = std::pair<std::string, std::string>;
  const Pair parts = absl::StrSplit(std::string(target.substr(1)), absl::MaxSplits('?', 1));
  Target parsed{.segments = absl::StrSplit(parts.first, '/')};
  bool valid = std::all_of(parsed.segments.begin(), parsed.segments.end(), PercentDecode);
  for (const absl::string_view item : absl::StrSplit(parts.second, '&', absl::SkipEmpty())) {
    Pair pair = absl::StrSplit(absl::StrReplaceAll(item, {{"+", " "}}), absl::MaxSplits('=', 1));
    valid = valid && PercentDecode(pair.first) && PercentDecode(pair.second);
    parsed.query.push_back(std::move(pair));
  }
  if (!valid) return absl::InvalidArgumentError("the URL has a stray %; write it as %25");
  return parsed;
}

std::string PercentEncode(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    if (IsAlphanumericOr("-._~", c)) {
      encoded += c;
    } else {
      absl::StrAppendFormat(&encoded, "%%%02X", static_cast<uint8_t>(c));
    }
  }
  return encoded;
}

std::string HostOf(std::string_view text) {
  std::string_view port;
  if (const size_t colon = text.rfind(':'); colon != text.npos && !text.ends_with(']')) {
    port = text.substr(colon + 1);
    text = text.substr(0, colon);
  }
  const bool bracketed = text.starts_with('[') && text.ends_with(']');
  if (bracketed) text = text.substr(1, text.size() - 2);
  const auto fits = [&](char c) { return IsAlphanumericOr(bracketed ? ":." : "-._", c); };
  // To OpenSSL, a name that starts with a dot stands for every name under it.
  if (text.starts_with('.') || !std::all_of(text.begin(), text.end(), fits) ||
      !std::all_of(port.begin(), port.end(), absl::ascii_isdigit)) {
    return {};
  }
  return absl::AsciiStrToLower(std::string(text));
}

}  // namespace oxiward::gateway::http
