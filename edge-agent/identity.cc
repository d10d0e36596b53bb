#include "edge-agent/identity.h"

#include <cstring>

#include <absl/strings/ascii.h>
#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/files.h"
#include "libs/runtime/random.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"

namespace oxiward::edge {
namespace {

// Empty if the file cannot be read.
std::string ReadWord(const std::filesystem::path& path) {
  return std::string(absl::StripAsciiWhitespace(runtime::ReadFile(path).value_or("")));
}

}  // namespace

std::string EdgeId(const std::filesystem::path& state_dir) {
  const std::filesystem::path path = state_dir / "edge-id";
  std::string id = ReadWord(path);
  if (wire::CheckToken("edge id", id).ok()) return id;
  id = runtime::NewUuid();
  if (const absl::Status status = runtime::WriteFileAtomically(path, id + "\n"); !status.ok()) {
    spdlog::warn("after a restart this unit will pass for another: {}", runtime::Message(status));
  }
  return id;
}

Stream NewStream(const std::string& bed, const Source::Description& source) {
  Stream stream{.bed = bed,
                .rate_hz = source.rate_hz,
                .source = source.kind,
                .boot_id = ReadWord("/proc/sys/kernel/random/boot_id"),
                .start = runtime::MonotonicNow()};
  std::memcpy(&stream.id, runtime::RandomBytes(sizeof stream.id).data(), sizeof stream.id);
  // Unless the kernel vouches for it, no other run's monotonic time can be trusted.
  if (stream.boot_id.empty()) stream.boot_id = runtime::NewUuid();
  return stream;
}

}  // namespace oxiward::edge
