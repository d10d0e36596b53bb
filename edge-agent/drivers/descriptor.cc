#include "edge-agent/drivers/descriptor.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

namespace oxiward::edge {

absl::StatusOr<Descriptor> Descriptor::Open(const std::filesystem::path& path, int flags) {
  const int fd = ::open(path.c_str(), flags | O_CLOEXEC, 0600);
  if (fd < 0) return SystemError("cannot open " + path.string());
  return Descriptor(fd);
}

Descriptor::Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(fd_, other.fd_);
  return *this;
}

Descriptor::~Descriptor() {
  if (is_open()) ::close(fd_);
}

bool Descriptor::Readable(int timeout_ms) const {
  pollfd wanted{.fd = fd_, .events = POLLIN};
  return ::poll(&wanted, 1, timeout_ms) > 0;
}

absl::Status Descriptor::ReadReady(size_t limit, std::string& bytes) const {
  std::array<char, 4096> buffer{};
  while (bytes.size() < limit && Readable(0)) {
    const ssize_t count = ::read(fd_, buffer.data(), std::min(buffer.size(), limit - bytes.size()));
    if (count == 0) return absl::OutOfRangeError("the input has ended");
    if (count < 0) {
      return errno == EAGAIN || errno == EINTR ? absl::OkStatus() : SystemError("cannot read");
    }
    bytes.append(buffer.data(), count);
  }
  return absl::OkStatus();
}

absl::Status SystemError(const std::string& what) {
  const int error = errno;
  return absl::UnavailableError(what + ": " + std::generic_category().message(error));
}

}  // namespace oxiward::edge
