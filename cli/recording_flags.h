#ifndef OXIWARD_CLI_RECORDING_FLAGS_H_
#define OXIWARD_CLI_RECORDING_FLAGS_H_

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/recording/read_options.h"
#include "libs/runtime/flags.h"
#include "libs/sensor/record.h"

// The flags that the commands on recordings and sensors share.
namespace oxiward::cli {

struct SensorFlags {
  std::filesystem::path record;
  std::filesystem::path catalogue;

  void AddCatalogue(runtime::Flags& flags);
  // The record, completed from the catalogue if one was given.
  absl::StatusOr<sensor::Prepared> Load() const;
};

struct RecordingFlags {
  std::optional<double> rate_hz;
  std::vector<std::string> columns;

  void AddTo(runtime::Flags& flags);
  recording::ReadOptions For(const v1::SensorRecord& record) const;
};

// Prints each to standard error.
void WarnAbout(const std::filesystem::path& path, const std::vector<std::string>& warnings);

// Refuses an `output` that is one of `inputs`, which writing it would destroy.
absl::Status CheckNotAnInput(const std::filesystem::path& output,
                             const std::vector<std::filesystem::path>& inputs);

// Writes a record that a command has made, and says so. With no `path`, says how to give one.
absl::Status WriteRecord(const std::filesystem::path& path, const v1::SensorRecord& record);

// Flushes standard output, and says whether all of it was written.
absl::Status FinishOutput();

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_RECORDING_FLAGS_H_
