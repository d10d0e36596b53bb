#include "libs/recording/row_file.h"

#include <algorithm>
#include <system_error>
#include <utility>

#include <absl/strings/str_cat.h>

namespace oxiward::recording {
namespace {

// Longer than any title or start-up message, and short enough to refuse a wrong file at once.
constexpr int64_t kMaxLinesBeforeRows = 2000;
constexpr uint64_t kMaxBytesBeforeRows = 1 << 20;

}  // namespace

absl::StatusOr<std::unique_ptr<RowFile>> RowFile::Open(const std::filesystem::path& path,
                                                       const ReadOptions& options) {
  absl::StatusOr<LineParser> parser = LineParser::Create(options);
  if (!parser.ok()) return parser.status();
  absl::StatusOr<text::File> file = text::OpenToRead(path);
  if (!file.ok()) return file.status();
  std::error_code unknown;
  const uint64_t size_bytes = std::filesystem::file_size(path, unknown);
  return std::make_unique<RowFile>(*std::move(file), unknown ? 0 : size_bytes, *std::move(parser),
                                   options.sparse);
}

RowFile::RowFile(text::File file, uint64_t size_bytes, LineParser parser, bool sparse)
    : file_(std::move(file)),
      size_bytes_(size_bytes),
      lines_(file_.get(), kMaxLineBytes),
      parser_(std::move(parser)),
      sparse_(sparse) {}

// A number that has lost a digit is a tenth of what it was.
bool RowFile::LooksCut(const Row& row) const {
  for (size_t i = 0; i < previous_values_.size(); ++i) {
    if (row.values[i] < previous_values_[i] / 5) return true;
  }
  return false;
}

absl::StatusOr<bool> RowFile::Next(Row& row) {
  for (std::string_view line;;) {
    const absl::StatusOr<bool> more = lines_.Next(line);
    if (!more.ok()) return more;
    const bool waits = sparse_ && parser_.skipped_lines() > 0;
    const bool overdue = !waits && (parser_.lines() >= kMaxLinesBeforeRows ||
                                    lines_.bytes_read() > kMaxBytesBeforeRows);
    if (rows_ == 0 && (!*more || overdue)) return parser_.WhyNoRows();
    if (!*more) return false;
    if (parser_.lines() == 0 && line.starts_with("PK\x03\x04")) {
      return absl::InvalidArgumentError("this is a workbook or a zip archive; save it as CSV");
    }
    if (parser_.lines() == 0 && line.starts_with("\x1F\x8B")) {
      return absl::InvalidArgumentError("this is compressed with gzip; unpack it first");
    }

    const absl::StatusOr<LineParser::Outcome> outcome = parser_.Feed(line);
    if (!outcome.ok()) return outcome.status();
    if (*outcome != LineParser::Outcome::kRow) continue;
    if (lines_.unterminated() && LooksCut(parser_.row())) {
      cut_line_ = parser_.lines();
      continue;
    }
    row = parser_.row();
    previous_values_ = row.values;
    ++rows_;
    return true;
  }
}

double RowFile::progress() const {
  if (size_bytes_ == 0) return 0;
  return std::min(1.0, static_cast<double>(lines_.bytes_read()) / static_cast<double>(size_bytes_));
}

std::vector<std::string> RowFile::Warnings() const {
  std::vector<std::string> warnings = parser_.Warnings();
  if (cut_line_ > 0) {
    warnings.push_back(
        absl::StrCat("skipped the last line, line ", cut_line_, ": it is cut short"));
  }
  return warnings;
}

}  // namespace oxiward::recording
