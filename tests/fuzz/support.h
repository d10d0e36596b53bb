#ifndef OXIWARD_TESTS_FUZZ_SUPPORT_H_
#define OXIWARD_TESTS_FUZZ_SUPPORT_H_

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace oxiward::fuzz {

// Ends the run, so that libFuzzer keeps the input that broke a promise.
inline void Require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

// The path of a file in memory that holds the bytes, until the next call.
inline std::string AsFile(const uint8_t* data, size_t size) {
  static const int fd = memfd_create("input", MFD_CLOEXEC);
  Require(ftruncate(fd, 0) == 0 && pwrite(fd, data, size, 0) == static_cast<ssize_t>(size),
          "the input can be stored");
  return "/proc/self/fd/" + std::to_string(fd);
}

}  // namespace oxiward::fuzz

#endif  // OXIWARD_TESTS_FUZZ_SUPPORT_H_
