#include "libs/oximetry/tracker.h"

#include <algorithm>
#include <cmath>

#include "libs/oximetry/canceller.h"
#include "libs/oximetry/pulse_rate.h"

namespace oxiward::oximetry {
namespace {

// How far R wanders in a second: half a point of SpO2.
constexpr float kRatioDrift = 0.015F;
// The same in a fast fall, which is assumed whenever one could be going unseen.
constexpr float kFallingRatioDrift = 0.04F;
// With more doubt than this, R could be several points of SpO2 out, and is not shown.
constexpr float kMostRatioDoubt = 0.1F;
// With more than this, it no longer helps to find the pulse.
constexpr float kUselessRatioDoubt = 0.18F;
// Saturation moves faster when it is falling in earnest. Frames that depart the same way by this
// much between them, the older ones fading, show that, and loosen the hold of the past.
constexpr float kTrendStandardErrors = 3;
constexpr float kTrendKeep = 0.7F;

// Cancelling that leaves more of the power than this has changed nothing that matters.
constexpr float kUntouchedShare = 0.8F;
constexpr float kLikenessTie = 0.005F;

// How far a pulse's size and rate can move in the seconds that it is seen only poorly.
constexpr float kSameSizeFactor = 3;
constexpr float kSameRateFactor = 1.35F;
// After more seconds unmeasured than this, nothing from before them is shown again.
constexpr int kLongestSkipS = 3;
// Cancelling for too low an R eats into the pulse. So a pulse that shrinks to this share of its
// size when still warns that saturation has fallen behind the motion.
constexpr float kEatenShare = 0.75F;
// Uncancelled motion swells the pulse at once; perfusion grows by no more than this in a second.
constexpr float kSizeGrowth = 1.03F;

bool IsWithin(const Estimate& estimate, float doubt) {
  return estimate.weight * doubt * doubt >= 1;
}

bool IsWithinFactor(float a, float b, float factor) { return a <= b * factor && b <= a * factor; }

}  // namespace

Observation Tracker::ObserveAt(const Canceller& canceller, float r, float correlation) const {
  const float kept_share = canceller.KeptShare(r);
  Observation seen = {
      .pulse = RecognizePulse(canceller.Cancel(r), rate_bpm_, kept_share < kStillShare),
      .correlation = correlation,
      .r = r,
      .leak = canceller.Leak(r),
      .kept_share = kept_share};
  seen.grade = GradePulse(seen.pulse, correlation, r);
  // Fair evidence counts only for the pulse that is being followed.
  if (seen.grade == Grade::kFair &&
      !(IsWithinFactor(seen.pulse.size_pct, sure_size_pct_, kSameSizeFactor) &&
        IsWithinFactor(seen.pulse.rate_bpm, rate_bpm_, kSameRateFactor))) {
    seen.grade = Grade::kNone;
  }
  return seen;
}

Observation Tracker::Observe(const Window& window) const {
  const Canceller canceller(window);
  const bool following = IsWithin(r_, kUselessRatioDoubt);
  const float correlation = canceller.correlation();
  Observation seen = ObserveAt(canceller, following ? r_.value : canceller.plain_r(), correlation);
  if (correlation < kFairCorrelation) return seen;
  if (seen.kept_share < kUntouchedShare) {
    // When saturation moves fast, a stale R cancels the pulse itself. Plain IR is then no worse.
    const Observation plain = ObserveAt(canceller, canceller.plain_r(), correlation);
    if (plain.grade >= Grade::kConvincing &&
        plain.pulse.likeness >= seen.pulse.likeness - kLikenessTie) {
      return plain;
    }
  }
  if (seen.grade >= Grade::kConvincing) return seen;
  const std::optional<float> found = canceller.SearchForR();
  if (!found) return seen;
  const Observation other = ObserveAt(canceller, *found, correlation);
  // A search has many chances to find a pulse in noise, so what it finds has to be beyond doubt.
  const bool better = other.grade == Grade::kClear && other.pulse.likeness > seen.pulse.likeness;
  return better ? other : seen;
}

void Tracker::Accept(const Window& window, const Observation& seen) {
  const float size_pct = seen.pulse.size_pct;
  const bool still = seen.kept_share >= kUntouchedShare;
  if (still && seen.grade >= Grade::kConvincing) {
    const bool swelling = still_size_pct_ > 0 && size_pct > kSizeGrowth * still_size_pct_;
    still_size_pct_ = swelling ? kSizeGrowth * still_size_pct_ : size_pct;
  }
  const bool eaten = !still && size_pct < kEatenShare * still_size_pct_;
  Age(eaten ? kFallingRatioDrift : kRatioDrift);
  Fold(MeasureRatio(window, seen.pulse.model, seen.r, seen.leak));
  rs_.Push(r_);
  rates_.Push({seen.pulse.rate_bpm, seen.pulse.rate_weight});
  rate_bpm_ = AverageRate(rates_.Newest());
  size_pct_ = size_pct;
  if (seen.grade >= Grade::kConvincing) sure_size_pct_ = size_pct_;
  skipped_s_ = 0;
}

void Tracker::Skip() {
  Age(kFallingRatioDrift);
  rs_.Push({});
  rates_.Push({});
  if (skipped_s_ < kLongestSkipS) {
    ++skipped_s_;
    return;
  }
  rs_.Keep(0);
  rates_.Keep(0);
  r_.weight = std::min(r_.weight, 0.5F / (kMostRatioDoubt * kMostRatioDoubt));
}

void Tracker::Age(float drift) { r_.weight /= 1 + r_.weight * drift * drift; }

void Tracker::Fold(const Estimate& frame) {
  if (!(frame.weight > 0)) return;
  const float error = frame.value - r_.value;
  if (r_.weight > 0) {
    trend_ = kTrendKeep * trend_ + error / std::sqrt(1 / frame.weight + 1 / r_.weight);
    r_.weight /= std::max(1.0F, trend_ * trend_ / (kTrendStandardErrors * kTrendStandardErrors));
  }
  r_.weight += frame.weight;
  r_.value += error * frame.weight / r_.weight;
}

std::optional<Vitals> Tracker::Average(int averaging_s) const {
  if (!IsWithin(r_, kMostRatioDoubt) || rate_bpm_ == 0) return std::nullopt;
  Estimate sum;
  // A frame is itself an average over about two seconds.
  for (const Estimate& r : rs_.Newest(averaging_s - 1)) {
    const float weight = std::min(r.weight, 1 / (kRatioDrift * kRatioDrift));
    sum.value += weight * r.value;
    sum.weight += weight;
  }
  return Vitals{sum.weight > 0 ? sum.value / sum.weight : r_.value, rate_bpm_, size_pct_};
}

}  // namespace oxiward::oximetry
