#ifndef OXIWARD_EDGE_AGENT_DRIVERS_IIO_SCAN_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_IIO_SCAN_H_

#include <cstddef>
#include <span>
#include <string_view>

#include <absl/status/statusor.h>

namespace oxiward::edge {

// How one channel lies in a scan, which is one sample of all of an IIO device's enabled channels.
struct ScanElement {
  // From the text of a scan_elements/*_type file, such as "be:u18/32>>8".
  static absl::StatusOr<ScanElement> Parse(std::string_view type);

  // REQUIRES: a whole scan.
  double Decode(std::string_view scan) const;

  bool big_endian = false;
  bool is_signed = false;
  int bits = 0;
  int storage_bytes = 0;
  int repeat = 1;
  int shift = 0;
  size_t offset = 0;
};

// Sets the offsets of `elements`, which are in order of scan index, and gives the size of a scan.
// As in a C struct, each is aligned to its own size and the whole to the largest.
size_t LayOutScan(std::span<ScanElement> elements);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_IIO_SCAN_H_
