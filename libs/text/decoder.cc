#include "libs/text/decoder.h"

#include <array>
#include <cerrno>
#include <cstdint>

namespace oxiward::text {
namespace {

using std::string_view_literals::operator""sv;

struct Encoding {
  std::string_view mark;
  const char* name;
  size_t unit_bytes;
};

// UTF-32LE comes first because its mark begins with that of UTF-16LE.
constexpr std::array<Encoding, 5> kEncodings = {{{"\xFF\xFE\0\0"sv, "UTF-32LE", 4},
                                                 {"\0\0\xFE\xFF"sv, "UTF-32BE", 4},
                                                 {"\xFF\xFE", "UTF-16LE", 2},
                                                 {"\xFE\xFF", "UTF-16BE", 2},
                                                 {"\xEF\xBB\xBF", nullptr, 1}}};

Encoding Detect(std::string_view bytes) {
  for (const Encoding& encoding : kEncodings) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  if (bytes.size() >= 4) {
    if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0)
      return {"", "UTF-16LE", 2};
    if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0)
      return {"", "UTF-16BE", 2};
  }
  return {"", nullptr, 1};
}

// Null if the C library lacks the encoding.
iconv_t OpenConverter(const char* from) {
  iconv_t converter = iconv_open("UTF-8", from);
  return reinterpret_cast<intptr_t>(converter) == -1 ? nullptr : converter;
}

// Converts all of `bytes` but a last incomplete character, which it leaves there.
void Convert(iconv_t converter, size_t unit_bytes, std::string& bytes, std::string& utf8) {
  char* in = bytes.data();
  size_t in_left = bytes.size();
  while (in_left >= unit_bytes) {
    std::array<char, 4096> buffer;
    char* out = buffer.data();
    size_t out_left = buffer.size();
    const bool failed = iconv(converter, &in, &in_left, &out, &out_left) == static_cast<size_t>(-1);
    const int error = failed ? errno : 0;
    utf8.append(buffer.data(), out);
    if (error == EINVAL) break;
    if (error == EILSEQ) {
      utf8 += '?';
      in += unit_bytes;
      in_left -= unit_bytes;
    }
  }
  bytes.erase(0, bytes.size() - in_left);
}

// The length of the valid UTF-8 character that starts `text`, or 0 (RFC 3629, section 4).
size_t CharacterLength(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return 1;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  uint8_t low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  uint8_t high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (size_t i = 1; i < length; ++i, low = 0x80, high = 0xBF) {
    if (static_cast<uint8_t>(text[i]) < low || static_cast<uint8_t>(text[i]) > high) return 0;
  }
  return length;
}

}  // namespace

Decoder::~Decoder() {
  if (converter_ != nullptr) iconv_close(converter_);
}

void Decoder::Start(std::string_view& bytes) {
  started_ = true;
  const Encoding encoding = Detect(bytes);
  bytes.remove_prefix(encoding.mark.size());
  unit_bytes_ = encoding.unit_bytes;
  if (encoding.name != nullptr) converter_ = OpenConverter(encoding.name);
}

void Decoder::Append(std::string_view bytes, std::string& utf8) {
  if (!started_) Start(bytes);
  if (converter_ == nullptr) {
    utf8 += bytes;
    return;
  }
  incomplete_ += bytes;
  Convert(converter_, unit_bytes_, incomplete_, utf8);
}

std::string RepairUtf8(std::string_view bytes) {
  std::string utf8;
  iconv_t converter = nullptr;
  while (!bytes.empty()) {
    const size_t length = CharacterLength(bytes);
    if (length > 0) {
      utf8 += bytes.substr(0, length);
    } else if (converter != nullptr || (converter = OpenConverter("CP1252")) != nullptr) {
      std::string byte(1, bytes[0]);
      Convert(converter, 1, byte, utf8);
    } else {
      utf8 += '?';
    }
    bytes.remove_prefix(length > 0 ? length : 1);
  }
  if (converter != nullptr) iconv_close(converter);
  return utf8;
}

std::string Decode(std::string_view bytes) {
  std::string utf8;
  Decoder().Append(bytes, utf8);
  return RepairUtf8(utf8);
}

std::string Quote(std::string_view text) {
  constexpr size_t kMaxBytes = 80;
  std::string quoted = "\"";
  for (const char c : text.substr(0, kMaxBytes)) {
    quoted += c == '\t' ? ' ' : c < ' ' || c > '~' ? '?' : c;
  }
  return quoted + (text.size() > kMaxBytes ? "...\"" : "\"");
}

}  // namespace oxiward::text
