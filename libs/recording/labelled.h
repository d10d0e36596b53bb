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
    kNothing,  // No channel's label.
    kPart,     // One value alone. The rest may follow.
    kBroken,   // A sample that lacks a channel.
    kWhole,    // layout() and values() hold it, until the next call and while `line` lives.
  };

  absl::StatusOr<Found> Read(std::string_view line, const Columns& columns);

  // After kBroken, these are of the values that were there.
  const Layout& layout() const { return layout_; }
  const Cells& names() const { return names_; }
  const Cells& values() const { return values_; }

 private:
  absl::Status FindLayout(const Columns& columns);
  absl::StatusOr<Found> Gather(const Columns& columns);

  Cells names_, values_;
  Layout layout_;
  std::vector<std::string> layout_names_;  // Lines repeat their labels, and matching them is slow.
  std::vector<std::string> held_names_, held_values_;
  bool held_whole_ = false;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_LABELLED_H_
