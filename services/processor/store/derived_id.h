#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_DERIVED_ID_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_DERIVED_ID_H_

#include <cstdint>
#include <string>
#include <string_view>

#include <absl/strings/str_cat.h>

namespace oxiward::processor {

// FNV-1a. Ids and the layout of trends are derived from it, so it must never change.
constexpr uint64_t StableHash(std::string_view text) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : text) hash = (hash ^ static_cast<uint8_t>(byte)) * 0x100000001b3;
  return hash;
}

// An id, short enough to type, that every processor derives alike from `text`.
inline std::string DerivedId(std::string_view text) {
  return absl::StrCat(absl::Hex(StableHash(text), absl::kZeroPad16));
}

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_DERIVED_ID_H_
