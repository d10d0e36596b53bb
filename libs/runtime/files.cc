#include "libs/runtime/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include <absl/strings/str_cat.h>

#include "libs/runtime/random.h"
#include "libs/text/file.h"

namespace oxiward::runtime {
namespace {

bool WriteAll(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(fd, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

}  // namespace

UniqueFd::~UniqueFd() {
  if (fd_ >= 0) close(fd_);
}

absl::Status ErrnoError(std::string_view what) {
  const int number = errno;
  return absl::ErrnoToStatus(number == 0 ? EIO : number, std::string(what));
}

absl::StatusOr<std::string> ReadFile(const std::filesystem::path& path, size_t most_bytes) {
  return text::ReadWhole(path, most_bytes);
}

absl::Status WriteFileAtomically(const std::filesystem::path& path, std::string_view content,
                                 mode_t mode) {
  const std::string what = "cannot write " + path.string();
  const std::string draft = absl::StrCat(path.string(), ".", NewUuid().substr(0, 8), ".tmp");
  const UniqueFd file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  if (!file) return ErrnoError(what);
  if (!WriteAll(file.get(), content) || fsync(file.get()) != 0 ||
      rename(draft.c_str(), path.c_str()) != 0) {
    const absl::Status error = ErrnoError(what);
    unlink(draft.c_str());
    return error;
  }
  // The new name is on the disk only once its folder is.
  const UniqueFd folder(open((path.parent_path() / ".").c_str(), O_RDONLY | O_CLOEXEC));
  if (folder && fsync(folder.get()) != 0 && errno != EINVAL) return ErrnoError(what);
  return absl::OkStatus();
}

absl::StatusOr<StateDir> StateDir::Open(const std::filesystem::path& path) {
  const std::string what = absl::StrCat("cannot use the folder \"", path.string(), "\"");
  std::error_code error;
  if (std::filesystem::create_directories(path, error)) chmod(path.c_str(), 0700);
  if (error) return absl::ErrnoToStatus(error.value(), what);

  UniqueFd lock(open((path / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (!lock) return ErrnoError(what);
  if (flock(lock.get(), LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) return ErrnoError(what);
    return absl::FailedPreconditionError(
        what + ": another process is using it; stop that one, or give each its own folder");
  }
  return StateDir(path, std::move(lock));
}

}  // namespace oxiward::runtime
