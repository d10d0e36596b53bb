#ifndef OXIWARD_LIBS_RUNTIME_FILES_H_
#define OXIWARD_LIBS_RUNTIME_FILES_H_

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include <absl/status/statusor.h>

namespace oxiward::runtime {

// Closes a file descriptor when it goes.
class UniqueFd {
 public:
  explicit UniqueFd(int fd = -1) : fd_(fd) {}
  UniqueFd(UniqueFd&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  UniqueFd& operator=(UniqueFd&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~UniqueFd();

  int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }

 private:
  int fd_;
};

// "what: " and the meaning of errno, under the matching code. ENOENT is NotFound.
absl::Status ErrnoError(std::string_view what);

// Refuses a file of over `most_bytes`. Errors name the path.
absl::StatusOr<std::string> ReadFile(const std::filesystem::path& path,
                                     size_t most_bytes = size_t{16} << 20);

// After a crash or a power cut, the file holds either all that it held or all of `content`.
absl::Status WriteFileAtomically(const std::filesystem::path& path, std::string_view content,
                                 mode_t mode = 0600);

// A folder that only this process uses, for as long as this object lives.
class StateDir {
 public:
  // Makes the folder if need be, private to the user. Refuses one that another process holds.
  static absl::StatusOr<StateDir> Open(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }

 private:
  StateDir(std::filesystem::path path, UniqueFd lock)
      : path_(std::move(path)), lock_(std::move(lock)) {}

  std::filesystem::path path_;
  UniqueFd lock_;
};

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_FILES_H_
