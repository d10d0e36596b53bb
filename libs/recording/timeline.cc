#include "libs/recording/timeline.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <absl/strings/str_format.h>

#include "libs/recording/timing.h"

namespace oxiward::recording {
namespace {

constexpr double kMaxGapS = 24 * 3600;
// Times in whole seconds stand still for one.
constexpr double kMaxStandingS = 3;
constexpr char kIgnoreTimes[] = "ignore the times with --rate HZ --columns time=-";

// What to add to a counter of 8, 16 or 32 bits that has gone from `from` to `to` by running over.
double Overrun(double from, double to, double largest_step) {
  for (const double range : {0x1p8, 0x1p16, 0x1p32}) {
    if (from < range && to >= 0 && from - to > range / 2 && to + range - from <= largest_step) {
      return range;
    }
  }
  return 0;
}

}  // namespace

double Timeline::TimeOf(const Row& row) {
  if (seconds_per_tick_) {
    if (last_count_)
      wrapped_ += Overrun(*last_count_, *row.ticks, 2 * kMaxBridgeS / *seconds_per_tick_);
    last_count_ = row.ticks;
    return (*row.ticks + wrapped_) * *seconds_per_tick_;
  }
  double step = 1 + static_cast<double>(row.lost_before);
  if (counted_ && row.counter && last_count_) {
    const double counted =
        *row.counter + Overrun(*last_count_, *row.counter, rate_hz_) - *last_count_;
    // A counter that starts again says nothing about what was lost.
    if (counted >= 1) step = counted;
  }
  last_count_ = row.counter;
  rows_ = rows_ < 0 ? 0 : rows_ + step;
  return rows_ / rate_hz_;
}

absl::Status Timeline::Push(const Row& row, int64_t line) {
  if (seconds_per_tick_ && !row.ticks) {
    Drop(line);
    return absl::OkStatus();
  }
  const double time_s = TimeOf(row);
  if (doubted_) {
    const TimedRow doubted = *std::exchange(doubted_, std::nullopt);
    const double jump_s = doubted.time_s - *believed_s_;
    const bool garbled = jump_s > 0
                             ? time_s < doubted.time_s - kMaxBridgeS && time_s >= *believed_s_
                             : time_s >= *believed_s_ - kMaxBridgeS;
    if (garbled) {
      Drop(doubted.line);
    } else if (absl::Status s = Believe(doubted.time_s, doubted.values, doubted.line); !s.ok()) {
      return s;
    }
  }
  if (!believed_s_ || std::abs(time_s - *believed_s_) <= kMaxBridgeS) {
    return Believe(time_s, row.values, line);
  }
  doubted_ = {time_s, row.values, line};
  return absl::OkStatus();
}

absl::Status Timeline::Finish() {
  absl::Status status;
  if (doubted_ && doubted_->time_s < *believed_s_) {
    Drop(doubted_->line);
  } else if (doubted_) {
    status = Believe(doubted_->time_s, doubted_->values, doubted_->line);
  }
  doubted_.reset();
  return status;
}

absl::Status Timeline::Believe(double time_s, const std::vector<double>& values, int64_t line) {
  const double step_s = time_s - believed_s_.value_or(time_s);
  if (step_s < -kMaxBridgeS) {
    return absl::InvalidArgumentError(
        absl::StrFormat("line %d: the time goes back by %.6g s; split the file there, or %s", line,
                        -step_s, kIgnoreTimes));
  }
  if (!(step_s <= kMaxGapS)) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "line %d: there is a gap of %.6g s, which is over a day; split the file there", line,
        step_s));
  }
  standing_rows_ = step_s > 0 ? 0 : standing_rows_ + 1;
  if (standing_rows_ > kMaxStandingS * rate_hz_) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "line %d: the time has stood still for %g rows; save it with more digits, or %s", line,
        standing_rows_, kIgnoreTimes));
  }
  believed_s_ = std::max(time_s, believed_s_.value_or(time_s));
  grid_.Push(time_s, values);
  return absl::OkStatus();
}

void Timeline::Drop(int64_t line) {
  if (dropped_++ == 0) first_dropped_line_ = line;
}

}  // namespace oxiward::recording
