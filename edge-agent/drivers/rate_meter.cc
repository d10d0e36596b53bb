#include "edge-agent/drivers/rate_meter.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace oxiward::edge {
namespace {

constexpr double kIntervalS = 1;
constexpr size_t kWindowIntervals = 30;
// How late a USB or radio link and a busy board may deliver a sample.
constexpr double kArrivalJitterS = 0.3;
// Longer than any buffer on the way holds samples back, so some may have been lost.
constexpr double kSilenceS = 1;
// Over less time than this, jitter would put more error into the rate than a chip's clock has.
constexpr double kMinMeasuringS = 5;
// Keeps a rate right at the tolerance from raising and clearing the fault over and over.
constexpr double kRateHysteresis = 0.0025;

}  // namespace

void RateMeter::Add(size_t count, double now_s) {
  const double since_s = now_s - std::exchange(last_arrival_s_, now_s);
  if (!open_) {
    open_ = Interval{};
    return;
  }
  open_->length_s += since_s;
  open_->samples += static_cast<double>(count);
  open_->has_silence |= since_s > kSilenceS;
  if (open_->length_s < kIntervalS) return;
  intervals_.push_back(*std::exchange(open_, Interval{}));
  if (intervals_.size() > kWindowIntervals) intervals_.pop_front();
  Judge();
}

void RateMeter::Judge() {
  // An occasional silence is a gap and says nothing about the rate. If silence is the rule, the
  // samples come in large batches and there is nothing else to go by.
  const size_t silent = std::count_if(intervals_.begin(), intervals_.end(),
                                      [](const Interval& each) { return each.has_silence; });
  const bool batched = silent > 1 && 2 * silent > intervals_.size();
  Interval total;
  for (const Interval& each : intervals_) {
    if (each.has_silence && !batched) continue;
    total.length_s += each.length_s;
    total.samples += each.samples;
  }
  if (total.length_s < 2 * kIntervalS) return;

  // Early on only a gross error is certain. With a full window the tolerance is exact.
  const double unfilled = 1 - static_cast<double>(intervals_.size()) / kWindowIntervals;
  const double doubt = kArrivalJitterS * unfilled / total.length_s;
  const double rate_hz = total.samples / total.length_s;
  const double error = std::abs(rate_hz / declared_hz_ - 1);
  wrong_ = error > (wrong_ ? kTolerance - kRateHysteresis : kTolerance + doubt);
  if (wrong_ || measured_hz_ || total.length_s >= kMinMeasuringS) measured_hz_ = rate_hz;
}

}  // namespace oxiward::edge
