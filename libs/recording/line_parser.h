#ifndef OXIWARD_LIBS_RECORDING_LINE_PARSER_H_
#define OXIWARD_LIBS_RECORDING_LINE_PARSER_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/recording/read_options.h"
#include "libs/recording/time_style.h"

namespace oxiward::recording {

// No line of samples is longer. A caller that gathers lines should drop what exceeds it.
inline constexpr size_t kMaxLineBytes = 65536;

// One line's worth of a recording.
struct Row {
  // One for each of ReadOptions::channels. From 0 to the full scale: a negative one is 0.
  std::vector<double> values;
  // Present if the line has a time. LineParser::time_style may know its unit.
  std::optional<double> ticks;
  // Present if the line has a sample counter.
  std::optional<double> counter;
  // How many damaged rows came since the previous row. Each of them stood for a sample.
  int64_t lost_before = 0;
};

// Turns lines of text into rows: a table under a header or described by ReadOptions::columns, or
// labelled values such as "red=1, ir=2", "Red:1 IR:2" and "R[1] IR[2]". Not thread-safe.
class LineParser {
 public:
  enum class Outcome : uint8_t {
    kRow,      // row() holds it.
    kIgnored,  // A header, a title, a comment or an empty line.
    kSkipped,  // Damaged or foreign. It may stand where a sample was.
  };

  // Refuses columns that cannot describe the channels.
  static absl::StatusOr<LineParser> Create(const ReadOptions& options);

  LineParser(LineParser&&) noexcept;
  LineParser& operator=(LineParser&&) noexcept;
  ~LineParser();

  // `line` is without its line end, and may hold any bytes. An error names the line, the cause and
  // the remedy. It is InvalidArgument for what cannot be read without guessing, such as numbers
  // with no header, and OutOfRange for a value above the full scale. The parser stays usable, so
  // a live source may count the error and go on; a later header is still recognised.
  absl::StatusOr<Outcome> Feed(std::string_view line);

  // Tells it that lines have been missed, so that no sample is made of lines from either side.
  void Interrupt();

  // The row of the last Feed that gave kRow.
  const Row& row() const;
  // How the last row's time was written.
  const TimeStyle& time_style() const;
  // How many lines have been fed, and how many of them were kSkipped.
  int64_t lines() const;
  int64_t skipped_lines() const;
  // A sentence each about skipped lines and negative values, if there have been any.
  std::vector<std::string> Warnings() const;
  // The likeliest cause and its remedy, for a caller that has had no row and gives up.
  absl::Status WhyNoRows() const;

 private:
  class Impl;
  explicit LineParser(std::unique_ptr<Impl> impl);

  std::unique_ptr<Impl> impl_;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_LINE_PARSER_H_
