#ifndef OXIWARD_LIBS_TEXT_FILE_H_
#define OXIWARD_LIBS_TEXT_FILE_H_

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include <absl/status/statusor.h>

namespace oxiward::text {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

// The path "-" is standard input. Errors here and below name the path.
absl::StatusOr<File> OpenToRead(const std::filesystem::path& path);

// Refuses a file of more than `max_bytes`, having read no more than that.
absl::StatusOr<std::string> ReadWhole(const std::filesystem::path& path, size_t max_bytes);

// A regular file is replaced in one step, so a failure leaves what was there. A device, a pipe or
// a link is written through.
absl::Status WriteWhole(const std::filesystem::path& path, std::string_view bytes);

// `status` with "PATH: " before its message.
absl::Status InFile(const std::filesystem::path& path, const absl::Status& status);

}  // namespace oxiward::text

#endif  // OXIWARD_LIBS_TEXT_FILE_H_
