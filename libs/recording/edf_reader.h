#ifndef OXIWARD_LIBS_RECORDING_EDF_READER_H_
#define OXIWARD_LIBS_RECORDING_EDF_READER_H_

#include <filesystem>
#include <memory>
#include <string_view>

#include <absl/status/statusor.h>

#include "libs/recording/reader.h"

namespace oxiward::recording {

// In a signal's transducer field, this says that the lowest digital value means "no sample".
inline constexpr std::string_view kEdfGapNote = "digital minimum = no sample";

// Whether `path` is a regular file that starts as EDF or BDF does.
bool IsEdf(const std::filesystem::path& path);

// Reader::Open, for such a file.
absl::StatusOr<std::unique_ptr<Reader>> OpenEdf(const std::filesystem::path& path,
                                                const ReadOptions& options);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_EDF_READER_H_
