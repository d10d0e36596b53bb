#include "libs/text/line_reader.h"

#include <algorithm>
#include <array>
#include <cerrno>

namespace oxiward::text {

absl::StatusOr<bool> LineReader::Refill() {
  std::array<char, 4096> bytes;
  const size_t count = std::fread(bytes.data(), 1, bytes.size(), file_);
  if (count == 0 && std::ferror(file_) != 0) return absl::ErrnoToStatus(errno, "cannot read");
  bytes_read_ += count;
  text_.clear();
  position_ = 0;
  decoder_.Append({bytes.data(), count}, text_);
  return count > 0;
}

absl::StatusOr<bool> LineReader::Next(std::string_view& line) {
  // Past this it is a device or a binary file, which may never give a line end.
  constexpr uint64_t kEndlessLineBytes = 16 << 20;
  line_.clear();
  const uint64_t started_at = bytes_read_;
  while (true) {
    if (position_ == text_.size()) {
      if (bytes_read_ - started_at > kEndlessLineBytes) {
        return absl::InvalidArgumentError("this is not text: it has 16 MiB with no line end");
      }
      const absl::StatusOr<bool> more = Refill();
      if (!more.ok()) return more;
      if (*more) continue;
      line = line_;
      unterminated_ = true;
      return !line_.empty();
    }
    if (after_cr_ && text_[position_] == '\n') ++position_;
    after_cr_ = false;

    const char* const text = text_.data();
    size_t end = position_;
    while (end < text_.size() && text[end] != '\n' && text[end] != '\r') ++end;
    line_.append(text + position_, std::min(end - position_, max_bytes_ + 1 - line_.size()));
    position_ = end;
    if (end < text_.size()) {
      after_cr_ = text[position_++] == '\r';
      line = line_;
      return true;
    }
  }
}

}  // namespace oxiward::text
