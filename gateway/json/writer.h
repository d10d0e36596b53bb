#ifndef OXIWARD_GATEWAY_JSON_WRITER_H_
#define OXIWARD_GATEWAY_JSON_WRITER_H_

#include <cstdint>
#include <string>
#include <string_view>

#include <absl/time/time.h>

namespace oxiward::gateway {

// Writes JSON from front to back, and places the commas. The caller balances the brackets.
class JsonWriter {
 public:
  JsonWriter& Object() { return Open('{'); }
  JsonWriter& EndObject() { return Close('}'); }
  JsonWriter& Array() { return Open('['); }
  JsonWriter& EndArray() { return Close(']'); }
  JsonWriter& Key(std::string_view key);

  // Bytes that are not UTF-8 become U+FFFD, since a browser drops a WebSocket that carries any.
  JsonWriter& String(std::string_view text);
  JsonWriter& Bool(bool value) { return Literal(value ? "true" : "false"); }
  JsonWriter& Integer(int64_t value);
  // With the fewest digits that read back as the same value, so 97.3f is 97.3. Not finite is null.
  JsonWriter& Number(float value);
  JsonWriter& Number(double value);
  JsonWriter& Time(absl::Time time);

  JsonWriter& Member(std::string_view key, std::string_view text) { return Key(key).String(text); }

  std::string Take() { return std::move(out_); }

 private:
  JsonWriter& Open(char bracket);
  JsonWriter& Close(char bracket);
  JsonWriter& Literal(std::string_view text);

  std::string out_;
  bool needs_comma_ = false;
};

// RFC 3339 in UTC, with a fraction only if there is one.
std::string FormatUtc(absl::Time time);
// The fewest digits that read back as `value`.
std::string FormatFloat(float value);

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_JSON_WRITER_H_
