#ifndef OXIWARD_LIBS_RECORDING_TEST_READING_H_
#define OXIWARD_LIBS_RECORDING_TEST_READING_H_

#include <map>
#include <string>
#include <vector>

#include "libs/recording/reader.h"
#include "libs/runtime/status.h"
#include "tests/support/temp_dir.h"

// For this folder's tests.
namespace oxiward::recording {

inline ReadOptions RedAndIr(std::optional<double> rate_hz = {},
                            std::vector<std::string> columns = {}) {
  return {{{"red", 660}, {"ir", 905}}, 262143, rate_hz, std::move(columns)};
}

struct WholeFile {
  double rate_hz = 0;
  std::map<int64_t, float> red, ir;  // By index.
  int64_t skipped_lines = 0;
  std::string warnings;
};

inline absl::StatusOr<WholeFile> ReadPath(const std::string& path, const ReadOptions& options,
                                          size_t run = 64) {
  ASSIGN_OR_RETURN(const auto reader, Reader::Open(path, options));
  WholeFile file{reader->rate_hz()};
  for (oximetry::Samples samples;;) {
    ASSIGN_OR_RETURN(const bool more, reader->Next(run, samples));
    if (!more) break;
    if (samples.size() > run ||
        (!file.red.empty() && samples.first_index <= file.red.rbegin()->first)) {
      return absl::InternalError("a run is too long, or overlaps the last");
    }
    for (size_t i = 0; i < samples.size(); ++i) {
      file.red[samples.first_index + static_cast<int64_t>(i)] = samples.channels[0].values[i];
      file.ir[samples.first_index + static_cast<int64_t>(i)] = samples.channels[1].values[i];
    }
  }
  file.skipped_lines = reader->skipped_lines();
  for (const std::string& warning : reader->Warnings()) file.warnings += warning + "\n";
  return file;
}

inline absl::StatusOr<WholeFile> ReadText(const std::string& bytes,
                                          const ReadOptions& options = RedAndIr(),
                                          size_t run = 64) {
  return ReadPath(test::TempDir().Write("recording", bytes), options, run);
}

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_TEST_READING_H_
