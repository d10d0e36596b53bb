#include "tests/support/bent_clock.h"

#include <filesystem>

namespace oxiward::test {

void BentClock::Set(const std::string& offset) const {
  std::filesystem::rename(folder_.Write("next", offset + "\n"), folder_ / "clock");
}

ProcessOptions BentClock::options() const {
  return {.environment = {{"LD_PRELOAD", "/usr/$LIB/faketime/libfaketimeMT.so.1"},
                          {"FAKETIME_TIMESTAMP_FILE", folder_ / "clock"},
                          {"FAKETIME_CACHE_DURATION", "1"},
                          {"FAKETIME_DONT_FAKE_MONOTONIC", "1"},
                          {"FAKETIME_FORCE_MONOTONIC_FIX", "0"},
                          {"ASAN_OPTIONS", "verify_asan_link_order=0"}}};
}

}  // namespace oxiward::test
