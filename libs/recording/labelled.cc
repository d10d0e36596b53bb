#include "libs/recording/labelled.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include <absl/strings/str_cat.h>

#include "libs/runtime/status.h"

namespace oxiward::recording {
namespace {

constexpr size_t kMaxLabels = 64;

}  // namespace

LabelledValues::LabelledValues(const Columns& columns, bool live) : live_(live) {
  const std::optional<Layout>& given = columns.by_position();
  if (!given) return;
  order_.resize(given->channels.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(),
            [&](size_t a, size_t b) { return given->channels[a] < given->channels[b]; });
}

void LabelledValues::Interrupt() {
  held_names_.clear();
  held_values_.clear();
  held_whole_ = false;
  next_turn_ = 0;
  spoiled_ = false;
}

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

void LabelledValues::DropHeld() {
  dropped_.lines += std::ssize(held_names_);
  held_names_.clear();
  held_values_.clear();
}

// Whether the line belongs with those held. Light from two moments would bias the ratio, so a
// sample that has lost a line is dropped whole.
bool LabelledValues::TakeTurn(size_t channel) {
  const size_t turn = std::find(order_.begin(), order_.end(), channel) - order_.begin();
  if (turn == order_.size()) order_.push_back(channel);
  if (turn < next_turn_) {
    if (!held_names_.empty()) ++dropped_.samples;
    DropHeld();
    spoiled_ = false;
    // The first sample was not whole, so it shows only which channel starts one.
    if (order_.size() < layout_.channels.size() && turn == 0) order_.resize(1);
  }
  next_turn_ = turn + 1;
  if (!spoiled_ && turn == held_names_.size()) return true;
  if (!std::exchange(spoiled_, true)) ++dropped_.samples;
  DropHeld();
  ++dropped_.lines;
  return false;
}

absl::StatusOr<LabelledValues::Found> LabelledValues::Gather(const Columns& columns) {
  const size_t channel =
      std::find(layout_.channels.begin(), layout_.channels.end(), 0U) - layout_.channels.begin();
  // Such as "IR saturated: 1" among lines of "ir".
  if (!labels_.empty() && labels_[channel] != names_[0]) return Found::kNothing;
  if (live_ && order_.empty()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "each channel has a line of its own, and a live port does not show which starts a sample; "
        "give the order in which they are printed, as in --columns ",
        columns.ChannelList(), ", or print a sample on one line"));
  }
  if (held_whole_) Interrupt();
  dropped_ = {};
  if (!TakeTurn(channel)) return Found::kOutOfTurn;
  held_names_.emplace_back(names_[0]);
  held_values_.emplace_back(values_[0]);
  names_.assign(held_names_.begin(), held_names_.end());
  values_.assign(held_values_.begin(), held_values_.end());
  RETURN_IF_ERROR(FindLayout(columns));
  // Before any whole sample, the likelier cause is a channel under another name.
  if (dropped_.lines > 0) return labels_.empty() ? Found::kBroken : Found::kOutOfTurn;
  held_whole_ = layout_.Whole();
  if (!held_whole_) return Found::kPart;
  if (labels_.empty()) {
    for (const std::optional<size_t> at : layout_.channels) labels_.push_back(held_names_[*at]);
  }
  return Found::kWhole;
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
  Interrupt();
  return layout_.Whole() ? Found::kWhole : Found::kBroken;
}

}  // namespace oxiward::recording
