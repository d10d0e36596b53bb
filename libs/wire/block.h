#ifndef OXIWARD_LIBS_WIRE_BLOCK_H_
#define OXIWARD_LIBS_WIRE_BLOCK_H_

#include <cstddef>

#include <absl/status/status.h>

#include "libs/oximetry/samples.h"
#include "oxiward/v1/ingest.pb.h"
#include "oxiward/v1/sensor.pb.h"

namespace oxiward::wire {

// A block holds at most this many samples of each channel, and at most this much signal.
inline constexpr size_t kMaxBlockSamples = 1000;
inline constexpr double kMaxBlockS = 4;
// After a longer gap than this, start a new stream.
inline constexpr double kMaxGapS = 24 * 3600;
// The longest stream, which also keeps indices and labels far from overflow.
inline constexpr double kMaxStreamS = 10 * 365 * 24 * 3600.0;

// Fills the block's `first_index` and `channels`. REQUIRES: the record's channel count.
void PackBlock(const oximetry::Samples& samples, const v1::SensorRecord& record, v1::Block& block);

// Appends `next` to `block`, which takes its sequence. Returns false, and changes nothing, unless
// it follows with no gap or other change and the two fit in one block.
bool JoinBlocks(const v1::Block& next, double rate_hz, v1::Block& block);

// Checks a block against the record and the limits above, and fills `samples`, reusing its memory.
absl::Status UnpackBlock(const v1::Block& block, const v1::SensorRecord& record, double rate_hz,
                         oximetry::Samples& samples);

}  // namespace oxiward::wire

#endif  // OXIWARD_LIBS_WIRE_BLOCK_H_
