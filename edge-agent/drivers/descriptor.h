#ifndef OXIWARD_EDGE_AGENT_DRIVERS_DESCRIPTOR_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_DESCRIPTOR_H_

#include <filesystem>
#include <string>

#include <absl/status/statusor.h>

namespace oxiward::edge {

// Owns a file descriptor, or none.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int fd) : fd_(fd) {}
  // `flags` are open(2)'s. The descriptor is not inherited by other programs.
  static absl::StatusOr<Descriptor> Open(const std::filesystem::path& path, int flags);

  Descriptor(Descriptor&& other) noexcept;
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  int get() const { return fd_; }
  bool is_open() const { return fd_ >= 0; }

  // Whether a read would return at once, after waiting up to `timeout_ms` for that. With no
  // descriptor it just waits.
  bool Readable(int timeout_ms) const;

  // Appends what is ready, until `bytes` holds `limit`. OutOfRange at the end of the input.
  absl::Status ReadReady(size_t limit, std::string& bytes) const;

 private:
  int fd_ = -1;
};

// Unavailable, with `what` and the text of errno.
absl::Status SystemError(const std::string& what);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_DESCRIPTOR_H_
