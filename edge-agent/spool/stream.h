#ifndef OXIWARD_EDGE_AGENT_SPOOL_STREAM_H_
#define OXIWARD_EDGE_AGENT_SPOOL_STREAM_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <absl/strings/str_cat.h>
#include <absl/time/time.h>

#include "edge-agent/spool/range_set.h"
#include "oxiward/v1/ingest.pb.h"

namespace oxiward::edge {

// A block's length, unless a gap or a change of gain cuts it short.
inline constexpr double kBlockS = 0.4;
// The signal that is sent ahead of a call's first block, to fill the pipeline's windows, and the
// most blocks that it may take.
inline constexpr double kWarmUpS = 30;
inline constexpr uint64_t kWarmUpBlocks = 100;

// A block, and the record of the sensor that it came from.
struct Entry {
  v1::Block block;
  std::shared_ptr<const v1::SensorRecord> record;
  // Tells the stream's records apart.
  int64_t record_number = 0;

  int64_t first_index() const { return static_cast<int64_t>(block.first_index()); }
  int64_t samples() const { return block.channels().empty() ? 0 : block.channels(0).values_size(); }
  int64_t end_index() const { return first_index() + samples(); }
};
using EntryPtr = std::shared_ptr<const Entry>;

// The samples of one run of the edge.
struct Stream {
  int64_t id = 0;  // Random.
  std::string bed;
  double rate_hz = 0;
  v1::Source source = v1::SOURCE_SENSOR;

  // When sample 0 was taken: in which boot and how long into it, and by the processor's clock.
  std::string boot_id;
  absl::Duration start;
  std::optional<absl::Time> origin;

  // Of all that was ever appended. Blocks are numbered from 1 to `blocks`.
  uint64_t blocks = 0;
  int64_t samples = 0;
  int64_t end_index = 0;
  // False while it runs, and after its edge was killed.
  bool closed = false;

  // Neither committed nor lost.
  RangeSet pending;
  // Those, and the ones that are kept as their warm-up.
  RangeSet held;

  std::string name() const { return absl::StrCat(absl::Hex(id, absl::kZeroPad16)); }
  // The signal in `count` of its average blocks.
  double Seconds(uint64_t count) const {
    if (blocks == 0) return 0;
    return static_cast<double>(count) * static_cast<double>(samples) / static_cast<double>(blocks) /
           rate_hz;
  }
  bool operator==(const Stream&) const = default;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SPOOL_STREAM_H_
