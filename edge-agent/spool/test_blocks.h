#ifndef OXIWARD_EDGE_AGENT_SPOOL_TEST_BLOCKS_H_
#define OXIWARD_EDGE_AGENT_SPOOL_TEST_BLOCKS_H_

#include <memory>

#include "edge-agent/spool/stream.h"

namespace oxiward::edge {

// For tests: a stream at 50 Hz, and its blocks of 0.4 s, whose every value is their sequence.
inline Stream TestStream(int64_t id) {
  return {.id = id, .bed = "icu/1", .rate_hz = 50, .boot_id = "boot"};
}

inline EntryPtr TestEntry(uint64_t sequence, int64_t record_number = 1) {
  auto record = std::make_shared<v1::SensorRecord>();
  record->set_model(absl::StrCat("model ", record_number));
  auto entry = std::make_shared<Entry>();
  entry->record = std::move(record);
  entry->record_number = record_number;
  entry->block.set_sequence(sequence);
  entry->block.set_first_index((sequence - 1) * 20);
  entry->block.add_channels()->mutable_values()->Resize(20, static_cast<float>(sequence));
  return entry;
}

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SPOOL_TEST_BLOCKS_H_
