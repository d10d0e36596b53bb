#ifndef OXIWARD_LIBS_RECORDING_TEXT_READER_H_
#define OXIWARD_LIBS_RECORDING_TEXT_READER_H_

#include <filesystem>
#include <memory>

#include <absl/status/statusor.h>

#include "libs/recording/reader.h"

namespace oxiward::recording {

// Reader::Open, for a file that is text.
absl::StatusOr<std::unique_ptr<Reader>> OpenText(const std::filesystem::path& path,
                                                 const ReadOptions& options);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_TEXT_READER_H_
