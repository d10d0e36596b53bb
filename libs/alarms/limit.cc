#include "libs/alarms/limit.h"

#include <algorithm>
#include <utility>

namespace oxiward::alarms {
namespace {

// Back inside the limit for this long ends an alarm without the margin.
constexpr int kSettledS = 10;
constexpr int kCrossingsWithinS = 60;
// A value that still rounds to its limit on the screen has made no dip.
constexpr float kLeastDip = 0.5;
// Covers the rounding of values and of sums, and is far under one step of a reading.
constexpr double kRounding = 1e-4;

// The share of the allowance that one second at `distance` from the limit is worth.
double ShareOfSecond(const LimitRule& rule, float distance) {
  if (rule.depth_time > 0) return static_cast<double>(distance) / rule.depth_time;
  return 1.0 / std::max(rule.delay_s, 1);
}

}  // namespace

bool Allowance::Spend(const LimitRule& rule, float depth, double seconds) {
  used_ = std::min(used_ + ShareOfSecond(rule, depth) * seconds, 1.0);
  return used_ >= 1 - kRounding;
}

void Allowance::Recover(const LimitRule& rule, float height) {
  // A patient who sits right on the limit is recovering too.
  used_ = std::max(used_ - ShareOfSecond(rule, std::max(height, 1.0F)), 0.0);
}

Verdict LimitWatch::Add(const LimitRule& rule, int64_t second, float depth) {
  Verdict verdict = Verdict::kNoChange;
  if (depth > 0) {
    seconds_inside_ = 0;
    verdict = Beyond(rule, second, depth);
  } else {
    in_dip_ = false;
    allowance_.Recover(rule, -depth);
    seconds_inside_ = std::min(seconds_inside_ + 1, kSettledS);
    if (-depth + kRounding >= rule.margin || seconds_inside_ == kSettledS) verdict = Verdict::kOver;
  }
  last_second_ = second;
  last_depth_ = depth;
  return verdict;
}

Verdict LimitWatch::Beyond(const LimitRule& rule, int64_t second, float depth) {
  const int64_t withheld_s = second - last_second_ - 1;
  if (depth > kLeastDip && !std::exchange(in_dip_, true)) crossings_.Add(second);
  if (last_depth_ > 0 && withheld_s < kNoReadingLimitS) {
    // Too short a gap to raise poor_signal must not put this alarm off either.
    allowance_.Spend(rule, std::min(depth, last_depth_), static_cast<double>(withheld_s));
  }
  const bool spent = allowance_.Spend(rule, depth, 1);
  const bool restless =
      rule.depth_time > 0 && crossings_.CountAfter(second - kCrossingsWithinS - 1) == kCrossings;
  return spent || restless ? Verdict::kAlarm : Verdict::kNoChange;
}

}  // namespace oxiward::alarms
