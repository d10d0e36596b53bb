#include "libs/oximetry/channel_watch.h"

namespace oxiward::oximetry {
namespace {

// Converters stop a few counts short of their nominal range.
constexpr double kTopOfRange = 0.9995;
// More than a stray spike, and enough to flatten a pulse's crest.
constexpr float kClippedShare = 0.05F;
// A good pulse can be this dim, so it only ever explains why there is none.
constexpr float kDimShare = 0.02F;

}  // namespace

ChannelWatch::ChannelWatch(double full_scale) : top_(full_scale * kTopOfRange) {}

ChannelState ChannelWatch::EndSecond() {
  if (now_.samples > 0) {
    level_ = now_.light / now_.samples;
    seconds_.Push(now_);
  }
  now_ = {};
  Tally all;
  for (const Tally& second : seconds_.Newest()) {
    all.low = std::min(all.low, second.low);
    all.high = std::max(all.high, second.high);
    all.samples += second.samples;
    all.at_top += second.at_top;
    all.at_bottom += second.at_bottom;
  }
  return {.clipped = all.at_top + all.at_bottom > kClippedShare * all.samples,
          .saturated = 2 * all.at_top > all.samples,
          .stuck = seconds_.full() && all.low == all.high,
          .dim = all.high < kDimShare * top_,
          .level = level_};
}

}  // namespace oxiward::oximetry
