#include "libs/recording/labelled.h"

#include <algorithm>

#include "libs/runtime/status.h"

namespace oxiward::recording {
namespace {

constexpr size_t kMaxLabels = 64;

}  // namespace

absl::Status LabelledValues::FindLayout(const Columns& columns) {
  if (std::equal(names_.begin(), names_.end(), layout_names_.begin(), layout_names_.end())) {
    return absl::OkStatus();
  }
  absl::StatusOr<Layout> layout = columns.Find(names_);
  if (!layout.ok()) return layout.status();
  layout_ = *std::move(layout);
  layout_names_.assign(names_.begin(), names_.end());
  return absl::OkStatus();
}

absl::StatusOr<LabelledValues::Found> LabelledValues::Gather(const Columns& columns) {
  const bool repeats = std::count(held_names_.begin(), held_names_.end(), names_[0]) > 0;
  const bool broken = !held_whole_ && (repeats || held_names_.size() == kMaxLabels);
  if (held_whole_ || broken) {
    held_names_.clear();
    held_values_.clear();
  }
  held_names_.emplace_back(names_[0]);
  held_values_.emplace_back(values_[0]);
  held_whole_ = false;
  names_.assign(held_names_.begin(), held_names_.end());
  values_.assign(held_values_.begin(), held_values_.end());
  RETURN_IF_ERROR(FindLayout(columns));
  held_whole_ = layout_.Whole();
  return held_whole_ ? Found::kWhole : broken ? Found::kBroken : Found::kPart;
}

absl::StatusOr<LabelledValues::Found> LabelledValues::Read(std::string_view line,
                                                           const Columns& columns) {
  SplitLabelled(line, names_, values_);
  const bool any_number =
      std::any_of(values_.begin(), values_.end(), [](auto v) { return !v.empty(); });
  if (!any_number || names_.size() > kMaxLabels) return Found::kNothing;
  RETURN_IF_ERROR(FindLayout(columns));
  if (layout_.ChannelsFound() == 0) return Found::kNothing;
  if (names_.size() == 1 && !layout_.Whole()) return Gather(columns);
  held_whole_ = true;
  return layout_.Whole() ? Found::kWhole : Found::kBroken;
}

}  // namespace oxiward::recording
