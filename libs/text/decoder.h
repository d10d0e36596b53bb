#ifndef OXIWARD_LIBS_TEXT_DECODER_H_
#define OXIWARD_LIBS_TEXT_DECODER_H_

#include <iconv.h>

#include <string>
#include <string_view>

namespace oxiward::text {

// Turns a file's bytes into UTF-8 as they come. UTF-16 and UTF-32 are told by a byte-order mark,
// and UTF-16 also by its zero bytes. Anything else passes through, less its mark.
class Decoder {
 public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  // Appends to `utf8`. What cannot be decoded becomes '?'.
  // REQUIRES: the first call has at least four bytes, unless the file is shorter.
  void Append(std::string_view bytes, std::string& utf8);

 private:
  void Start(std::string_view& bytes);

  bool started_ = false;
  iconv_t converter_ = nullptr;
  size_t unit_bytes_ = 1;
  std::string incomplete_;  // A character that the last call's bytes ended in.
};

// Keeps what is valid UTF-8, and reads every other byte as Windows-1252.
std::string RepairUtf8(std::string_view bytes);

// A whole file as valid UTF-8.
std::string Decode(std::string_view bytes);

// For a message: in quotes, cut short, and with nothing that a terminal would act on.
std::string Quote(std::string_view text);

}  // namespace oxiward::text

#endif  // OXIWARD_LIBS_TEXT_DECODER_H_
