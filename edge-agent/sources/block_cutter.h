#ifndef OXIWARD_EDGE_AGENT_SOURCES_BLOCK_CUTTER_H_
#define OXIWARD_EDGE_AGENT_SOURCES_BLOCK_CUTTER_H_

#include <cstddef>
#include <functional>

#include <absl/time/time.h>

#include "edge-agent/sources/source.h"

namespace oxiward::edge {

// How many samples make a whole block.
size_t BlockSamples(double rate_hz);

// Regroups runs of any length into blocks. A block has no gap, one gain for each channel, and one
// fault, so a change in any of those ends it early.
class BlockCutter {
 public:
  BlockCutter(double rate_hz, std::function<void(const Source::Run&)> on_block);

  // `now` is monotonic. Call it with an empty run too, so that a sensor's last samples before it
  // falls silent are not held back.
  void Add(const Source::Run& run, absl::Duration now);
  // Ends the block that is being gathered.
  void Flush();

 private:
  bool Continues(const Source::Run& run) const;

  const size_t block_samples_;
  const std::function<void(const Source::Run&)> on_block_;
  Source::Run block_;
  absl::Duration begun_at_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SOURCES_BLOCK_CUTTER_H_
