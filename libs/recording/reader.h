#ifndef OXIWARD_LIBS_RECORDING_READER_H_
#define OXIWARD_LIBS_RECORDING_READER_H_

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/oximetry/samples.h"
#include "libs/recording/read_options.h"
#include "libs/recording/time_style.h"

namespace oxiward::recording {

// Streams a recording (text in any form of docs/files.md, EDF or BDF) as evenly spaced samples, in
// constant memory. Errors name the file, the line, the cause and the remedy. Not thread-safe.
class Reader {
 public:
  // Reads just enough of the start to settle the rate. The path "-" is standard input.
  static absl::StatusOr<std::unique_ptr<Reader>> Open(const std::filesystem::path& path,
                                                      const ReadOptions& options);
  virtual ~Reader() = default;

  // From kMinRateHz to kMaxRateHz.
  virtual double rate_hz() const = 0;

  // The time of sample 0 on the file's own clock, in seconds. Zero if it has none.
  virtual double start_s() const = 0;

  // How that clock is written. It has no unit if the file's times are absent or not used.
  virtual TimeStyle time_style() const = 0;

  // Replaces `samples` with the next run, of 1 to `max_samples` samples, or gives false at the end.
  // The first run starts at index 0, and a gap is a jump in `first_index`. Every sample before a
  // fault in the file is given before the error is.
  virtual absl::StatusOr<bool> Next(size_t max_samples, oximetry::Samples& samples) = 0;

  // The share of the file that has been read, from 0 to 1. Zero if its size is unknown.
  virtual double progress() const = 0;

  // Lines so far that were neither samples, a header, a title, a comment nor empty.
  virtual int64_t skipped_lines() const = 0;

  // What the user should know about the file so far, skipped lines included: a few sentences.
  virtual std::vector<std::string> Warnings() const = 0;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_READER_H_
