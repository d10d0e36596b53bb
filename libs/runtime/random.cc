#include "libs/runtime/random.h"

#include <sys/random.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include <absl/strings/escaping.h>

namespace oxiward::runtime {

std::string RandomBytes(size_t count) {
  std::string bytes(count, '\0');
  for (size_t filled = 0; filled < count;) {
    const ssize_t got = getrandom(bytes.data() + filled, count - filled, 0);
    if (got >= 0) {
      filled += got;
    } else if (errno != EINTR) {
      // There is no safe substitute for a secret that could not be made.
      std::perror("getrandom");
      std::abort();
    }
  }
  return bytes;
}

std::string NewUuid() {
  std::string bytes = RandomBytes(16);
  bytes[6] = static_cast<char>((bytes[6] & 0x0f) | 0x40);  // Version 4.
  bytes[8] = static_cast<char>((bytes[8] & 0x3f) | 0x80);  // The RFC 4122 variant.
  std::string text = absl::BytesToHexString(bytes);
  for (const size_t place : {8, 13, 18, 23}) text.insert(place, 1, '-');
  return text;
}

}  // namespace oxiward::runtime
