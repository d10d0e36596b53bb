#ifndef OXIWARD_LIBS_RECORDING_LABELLED_H_
#define OXIWARD_LIBS_RECORDING_LABELLED_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/recording/cells.h"
#include "libs/recording/columns.h"

namespace oxiward::recording {

// Gathers a sample's labelled values, from one line or from a line each.
class LabelledValues {
 public:
  enum class Found : uint8_t {
    kNothing,    // No channel's label.
    kPart,       // One value alone. The rest may follow.
    kBroken,     // A sample that lacks a channel.
    kOutOfTurn,  // A line was lost, so dropped() were not used.
    kWhole,      // layout() and values() hold it, until the next call and while `line` lives.
  };

  struct Dropped {
    int64_t lines = 0;
    int64_t samples = 0;
  };

  // With a line for each channel, their order is that of --columns, or else that of the first
  // lines. If `live` those prove nothing, and Read refuses such lines without --columns.
  LabelledValues(const Columns& columns, bool live);

  absl::StatusOr<Found> Read(std::string_view line, const Columns& columns);

  // Forgets a sample that has been begun.
  void Interrupt();

  const Dropped& dropped() const { return dropped_; }
  // After kBroken, these are of the values that were there.
  const Layout& layout() const { return layout_; }
  const Cells& names() const { return names_; }
  const Cells& values() const { return values_; }

 private:
  absl::Status FindLayout(const Columns& columns);
  absl::StatusOr<Found> Gather(const Columns& columns);
  bool TakeTurn(size_t channel);
  void DropHeld();

  Cells names_, values_;
  Layout layout_;
  std::vector<std::string> layout_names_;  // Lines repeat their labels, and matching them is slow.
  std::vector<std::string> held_names_, held_values_;
  bool held_whole_ = false;
  bool live_;
  std::vector<size_t> order_;        // The channels as their lines come, as far as that is known.
  std::vector<std::string> labels_;  // Each channel's, once a sample has been whole.
  size_t next_turn_ = 0;
  bool spoiled_ = false;  // The sample under way has lost a line.
  Dropped dropped_;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_LABELLED_H_
