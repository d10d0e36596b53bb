#include "edge-agent/drivers/iio_scan.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include <absl/strings/escaping.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

namespace oxiward::edge {
namespace {

// The kernel keeps each of these numbers in a byte.
bool ParseByte(absl::string_view text, int& value) {
  return absl::SimpleAtoi(text, &value) && value >= 0 && value <= 255;
}

// The form is [be|le]:[s|u]BITS/STORAGE[Xrepeat]>>SHIFT.
bool ParseScanType(absl::string_view text, ScanElement& element) {
  element.big_endian = absl::ConsumePrefix(&text, "be:");
  if (!element.big_endian && !absl::ConsumePrefix(&text, "le:")) return false;
  element.is_signed = absl::ConsumePrefix(&text, "s");
  if (!element.is_signed && !absl::ConsumePrefix(&text, "u")) return false;
  const std::vector<absl::string_view> halves = absl::StrSplit(text, ">>");
  if (halves.size() != 2 || !ParseByte(halves[1], element.shift)) return false;
  const std::vector<absl::string_view> sizes = absl::StrSplit(halves[0], absl::ByAnyChar("/X"));
  int storage_bits = 0;
  if (sizes.size() < 2 || sizes.size() > 3 || !ParseByte(sizes[0], element.bits) ||
      !ParseByte(sizes[1], storage_bits) ||
      (sizes.size() == 3 && !ParseByte(sizes[2], element.repeat))) {
    return false;
  }
  element.storage_bytes = storage_bits / 8;
  return (storage_bits == 8 || storage_bits == 16 || storage_bits == 32 || storage_bits == 64) &&
         element.bits > 0 && element.repeat > 0 && element.bits + element.shift <= storage_bits;
}

size_t AlignUp(size_t offset, size_t size) { return (offset + size - 1) / size * size; }

}  // namespace

absl::StatusOr<ScanElement> ScanElement::Parse(std::string_view type) {
  const absl::string_view text(type.data(), type.size());
  ScanElement element;
  if (ParseScanType(text, element)) return element;
  return absl::InvalidArgumentError("\"" + absl::CHexEscape(text.substr(0, 40)) +
                                    "\" is not a scan type such as be:u18/32>>8");
}

double ScanElement::Decode(std::string_view scan) const {
  uint64_t word = 0;
  for (int i = 0; i < storage_bytes; ++i) {
    word =
        word << 8 | static_cast<uint8_t>(scan[offset + (big_endian ? i : storage_bytes - 1 - i)]);
  }
  // Moving the value to the top and back drops its neighbours and extends its sign.
  word = word >> shift << (64 - bits);
  return is_signed ? static_cast<double>(static_cast<int64_t>(word) >> (64 - bits))
                   : static_cast<double>(word >> (64 - bits));
}

size_t LayOutScan(std::span<ScanElement> elements) {
  size_t end = 0;
  size_t largest = 1;
  for (ScanElement& element : elements) {
    const size_t size = element.storage_bytes * element.repeat;
    element.offset = AlignUp(end, size);
    end = element.offset + size;
    largest = std::max(largest, size);
  }
  return AlignUp(end, largest);
}

}  // namespace oxiward::edge
