#include "libs/alarms/dips.h"

#include <algorithm>

namespace oxiward::alarms {
namespace {

// Fewer seconds than one averaging time and a little are a single measurement, not a baseline.
constexpr size_t kLeastBaselineS = 10;
// Half of the way back ends a dip, so that wobble around its threshold is not counted twice.
constexpr float kRecoveredWithinPct = kDipDepthPct / 2;
// Readings have one decimal, which a float does not hold exactly.
constexpr float kHalfStepPct = 0.05F;

}  // namespace

bool DipCounter::Add(int64_t second, float spo2_pct) {
  if (second - (dip_ ? dip_->start : last_second_) > kBaselineS) {
    added_ = 0;
    dip_.reset();
  }
  last_second_ = second;
  if (dip_) {
    if (spo2_pct + kHalfStepPct < dip_->baseline_pct - kRecoveredWithinPct) return false;
    dip_.reset();
  } else if (StartsDip(spo2_pct)) {
    dip_ = {.start = second, .baseline_pct = Baseline()};
    ++count_;
    return true;
  }
  recent_[added_++ % recent_.size()] = spo2_pct;
  return false;
}

// The same as comparing with Baseline(), without sorting once a second.
bool DipCounter::StartsDip(float spo2_pct) const {
  const size_t size = std::min(added_, recent_.size());
  const float level = spo2_pct + kDipDepthPct - kHalfStepPct;
  const size_t higher = std::count_if(recent_.begin(), recent_.begin() + size,
                                      [level](float value) { return value >= level; });
  return size >= kLeastBaselineS && 2 * higher >= size;
}

float DipCounter::Baseline() const {
  const size_t size = std::min(added_, recent_.size());
  auto sorted = recent_;
  std::nth_element(sorted.begin(), sorted.begin() + size / 2, sorted.begin() + size);
  return sorted[size / 2];
}

}  // namespace oxiward::alarms
