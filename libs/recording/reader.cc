#include "libs/recording/reader.h"

#include "libs/recording/edf_reader.h"
#include "libs/recording/messages.h"
#include "libs/recording/text_reader.h"
#include "libs/runtime/status.h"

namespace oxiward::recording {

absl::StatusOr<std::unique_ptr<Reader>> Reader::Open(const std::filesystem::path& path,
                                                     const ReadOptions& options) {
  if (options.rate_hz) {
    RETURN_IF_ERROR(CheckRate("--rate", *options.rate_hz));
  }
  return IsEdf(path) ? OpenEdf(path, options) : OpenText(path, options);
}

}  // namespace oxiward::recording
