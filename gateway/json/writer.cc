#include "gateway/json/writer.h"

#include <array>
#include <charconv>
#include <cmath>

#include "libs/runtime/text.h"

namespace oxiward::gateway {
namespace {

template <typename T>
std::string Shortest(T value) {
  std::array<char, 32> digits;
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

}  // namespace

JsonWriter& JsonWriter::Key(std::string_view key) {
  String(key);
  out_ += ':';
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::String(std::string_view text) { return Literal(runtime::JsonString(text)); }

JsonWriter& JsonWriter::Integer(int64_t value) { return Literal(Shortest(value)); }

JsonWriter& JsonWriter::Number(float value) {
  return Literal(std::isfinite(value) ? Shortest(value) : "null");
}

JsonWriter& JsonWriter::Number(double value) {
  return Literal(std::isfinite(value) ? Shortest(value) : "null");
}

JsonWriter& JsonWriter::Time(absl::Time time) { return String(FormatUtc(time)); }

JsonWriter& JsonWriter::Open(char bracket) {
  Literal({&bracket, 1});
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::Close(char bracket) {
  out_ += bracket;
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::Literal(std::string_view text) {
  if (needs_comma_) out_ += ',';
  out_ += text;
  needs_comma_ = true;
  return *this;
}

std::string FormatUtc(absl::Time time) {
  // Many parsers, like the database, stop at microseconds.
  time = absl::UnixEpoch() + absl::Floor(time - absl::UnixEpoch(), absl::Microseconds(1));
  return absl::FormatTime("%E4Y-%m-%dT%H:%M:%E*SZ", time, absl::UTCTimeZone());
}

std::string FormatFloat(float value) { return Shortest(value); }

}  // namespace oxiward::gateway
