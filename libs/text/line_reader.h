#ifndef OXIWARD_LIBS_TEXT_LINE_READER_H_
#define OXIWARD_LIBS_TEXT_LINE_READER_H_

#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>

#include <absl/status/statusor.h>

#include "libs/text/decoder.h"

namespace oxiward::text {

// Gives a file's lines in constant memory, whatever its encoding and line ends.
class LineReader {
 public:
  // `file` must outlive this. A line of over `max_line_bytes` is cut to one byte more than that.
  LineReader(std::FILE* file, size_t max_line_bytes) : file_(file), max_bytes_(max_line_bytes) {}

  // False at the end. `line` is without its line end, and valid until the next call.
  absl::StatusOr<bool> Next(std::string_view& line);

  // Whether the file ended within the last line given.
  bool unterminated() const { return unterminated_; }
  uint64_t bytes_read() const { return bytes_read_; }

 private:
  absl::StatusOr<bool> Refill();

  std::FILE* file_;
  size_t max_bytes_;
  Decoder decoder_;
  std::string text_;
  size_t position_ = 0;
  std::string line_;
  uint64_t bytes_read_ = 0;
  bool after_cr_ = false;
  bool unterminated_ = false;
};

}  // namespace oxiward::text

#endif  // OXIWARD_LIBS_TEXT_LINE_READER_H_
