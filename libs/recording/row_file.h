#ifndef OXIWARD_LIBS_RECORDING_ROW_FILE_H_
#define OXIWARD_LIBS_RECORDING_ROW_FILE_H_

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/recording/line_parser.h"
#include "libs/text/file.h"
#include "libs/text/line_reader.h"

namespace oxiward::recording {

// The rows of a text file as they are written, with no regard to their timing. Only the errors of
// Open name the file. Not thread-safe.
class RowFile {
 public:
  static absl::StatusOr<std::unique_ptr<RowFile>> Open(const std::filesystem::path& path,
                                                       const ReadOptions& options);
  RowFile(text::File file, uint64_t size_bytes, LineParser parser, bool sparse);

  // False at the end. A file with no rows is an error.
  absl::StatusOr<bool> Next(Row& row);

  const LineParser& parser() const { return parser_; }
  double progress() const;
  int64_t skipped_lines() const { return parser_.skipped_lines() + (cut_line_ > 0 ? 1 : 0); }
  std::vector<std::string> Warnings() const;

 private:
  bool LooksCut(const Row& row) const;

  text::File file_;
  uint64_t size_bytes_;
  text::LineReader lines_;
  LineParser parser_;
  bool sparse_;
  int64_t rows_ = 0;
  std::vector<double> previous_values_;
  int64_t cut_line_ = 0;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_ROW_FILE_H_
