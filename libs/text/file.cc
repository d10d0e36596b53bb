#include "libs/text/file.h"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include <absl/strings/str_cat.h>

namespace oxiward::text {
namespace {

absl::Status FileError(const char* action, const std::filesystem::path& path, int error) {
  return absl::ErrnoToStatus(error, absl::StrCat("cannot ", action, " ", path.string()));
}

// Gives errno, or 0.
int WriteThrough(const std::filesystem::path& path, std::string_view bytes) {
  File file(std::fopen(path.c_str(), "wbe"), std::fclose);
  if (file == nullptr) return errno;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) return errno;
  return std::fclose(file.release()) == 0 ? 0 : errno;
}

}  // namespace

absl::StatusOr<File> OpenToRead(const std::filesystem::path& path) {
  if (path == "-") return File(stdin, [](std::FILE*) { return 0; });
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) return FileError("read", path, EISDIR);
  File file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (file == nullptr) return FileError("read", path, errno);
  return file;
}

absl::StatusOr<std::string> ReadWhole(const std::filesystem::path& path, size_t max_bytes) {
  const absl::StatusOr<File> file = OpenToRead(path);
  if (!file.ok()) return file.status();
  std::string bytes;
  std::array<char, 4096> buffer;
  while (const size_t count = std::fread(buffer.data(), 1, buffer.size(), file->get())) {
    bytes.append(buffer.data(), count);
    if (bytes.size() > max_bytes) {
      return absl::InvalidArgumentError(absl::StrCat(path.string(), " is over the limit of ",
                                                     max_bytes, " bytes; is it the right file?"));
    }
  }
  if (std::ferror(file->get()) != 0) return FileError("read", path, errno);
  return bytes;
}

absl::Status WriteWhole(const std::filesystem::path& path, std::string_view bytes) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status old = fs::symlink_status(path, error);
  // Such as an EEPROM under /sys: a regular file in a folder that takes no new ones.
  const bool fixed_folder = access(fs::absolute(path, error).parent_path().c_str(), W_OK) != 0 ||
                            fs::absolute(path, error).string().starts_with("/sys/");
  if (fs::exists(old) && (!fs::is_regular_file(old) || fixed_folder)) {
    const int failure = WriteThrough(path, bytes);
    return failure == 0 ? absl::OkStatus() : FileError("write", path, failure);
  }
  const fs::path draft = absl::StrCat(path.string(), ".", getpid(), ".part");
  int failure = WriteThrough(draft, bytes);
  if (failure == 0 && fs::exists(old)) fs::permissions(draft, old.permissions(), error);
  if (failure == 0 && std::rename(draft.c_str(), path.c_str()) != 0) failure = errno;
  if (failure == 0) return absl::OkStatus();
  fs::remove(draft, error);
  return FileError("write", path, failure);
}

absl::Status InFile(const std::filesystem::path& path, const absl::Status& status) {
  if (status.ok()) return status;
  return {status.code(), absl::StrCat(path.string(), ": ", status.message())};
}

}  // namespace oxiward::text
