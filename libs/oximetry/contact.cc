#include "libs/oximetry/contact.h"

#include <algorithm>

namespace oxiward::oximetry {
namespace {

// Chance makes noise look like a pulse for a moment, but seldom for long.
// A convincing second scores 1 and a clear one 2; a fair one loses 1, and any other all.
constexpr int kProof = 4;
// Fair evidence carries a pulse through a bout of motion, and no further.
// Each convincing second earns some seconds of it, and a shift takes most of them away.
constexpr int kCreditPerConvincingS = 3;
constexpr int kMostCreditS = 45;
constexpr int kMostCreditAfterShiftS = 6;
// For this long after a shift the window still holds beats from before it.
constexpr int kShiftShadowS = 8;
// A pulse that is lost for a moment is shown through it.
constexpr int kHoldS = 3;
// One that is lost for longer than this has to be proved again.
constexpr int kLongestLapseS = 7;
// Long enough to find the slowest pulse. A sensor that has shown none by then is off.
constexpr int kSearchS = 10;
// The search is longer while the sensor is still settling, or a pulse is half proved.
constexpr int kLongestSearchS = 16;
// A pulse has vanished, and is not just hidden, when the whole signal is this much smaller.
constexpr float kVanishedShare = 0.3F;
// Movement that hides a pulse is larger than the pulse.
constexpr float kMotionOverPulse = 1.3F;
// The remembered size moves this little in a second, so that a fading pulse does not redefine it.
constexpr float kSizeStep = 1.05F;
// Only a pulse that was convincing for this long can be lost.
constexpr int kEstablishedS = 5;

Reason WhyOff(const Findings& findings) {
  const Light& light = findings.light;
  if (light.red.saturated || light.ir.saturated) return Reason::kTooMuchLight;
  if (light.red.dim && light.ir.dim) return Reason::kNoLight;
  if (findings.rule == RuleVerdict::kStrengthFailure) return Reason::kWeakSignal;
  return findings.space == Space::kOff ? Reason::kNotBlood : Reason::kNoPulse;
}

Verdict ChannelFault(const Light& light) {
  const auto is_clipped = [](const ChannelState& channel) {
    return channel.saturated || (channel.clipped && !channel.stuck);
  };
  const bool clipped = is_clipped(light.red) || is_clipped(light.ir);
  return {Status::kSensorFault, clipped ? Reason::kClipped : Reason::kStuck};
}

}  // namespace

Verdict Contact::Update(const Findings& findings) {
  for (int* seconds : {&since_pulse_s_, &since_shift_s_, &since_upheaval_s_}) {
    *seconds = std::min(*seconds + 1, kLongAgoS);
  }
  if (findings.shift != Shift::kNone) since_shift_s_ = 0;
  if (findings.shift == Shift::kUpheaval) since_upheaval_s_ = 0;
  if (findings.shift == Shift::kUpheaval || findings.space == Space::kOff) in_place_ = false;
  if (Believes(findings)) return last_ = WithPulse(findings);

  const bool displaced = LevelsDiffer(findings.light, pulse_light_);
  // A pulse that went as soon as it came proves nothing about where the sensor is.
  const bool fleeting = pulse_run_s_ < kEstablishedS && since_pulse_s_ > kHoldS;
  if (displaced || fleeting || since_shift_s_ < kShiftShadowS) in_place_ = false;
  return last_ = in_place_ ? InPlaceWithoutPulse(findings) : WithoutPulse(findings);
}

void Contact::Interrupt() {
  const bool off = last_.status == Status::kProbeOff;
  *this = {};
  if (off) last_.status = Status::kProbeOff;
}

bool Contact::Believes(const Findings& findings) {
  // A faulty IR channel has no strength, and the pulse is then graded on red.
  const bool too_weak = findings.rule != RuleVerdict::kNoObjection && !findings.light.ir.faulty();
  const Grade grade = too_weak || findings.space == Space::kOff ? Grade::kNone : findings.grade;
  const int score = grade == Grade::kFair ? -1 : grade == Grade::kClear ? 2 : 1;
  proof_ = grade == Grade::kNone ? 0 : std::clamp(proof_ + score, 0, kProof);
  const int most_credit_s = since_shift_s_ < kShiftShadowS ? kMostCreditAfterShiftS : kMostCreditS;
  const bool following = in_place_ && credit_s_ > 0 && since_pulse_s_ <= kLongestLapseS;
  credit_s_ += grade >= Grade::kConvincing ? kCreditPerConvincingS : -1;
  credit_s_ = in_place_ ? std::clamp(credit_s_, 0, most_credit_s) : 1;
  return grade != Grade::kNone && (following || proof_ == kProof);
}

Verdict Contact::WithPulse(const Findings& findings) {
  if (!in_place_) pulse_run_s_ = 0;
  since_pulse_s_ = 0;
  if (!in_place_) since_shift_s_ = kLongAgoS;
  if (findings.grade >= Grade::kConvincing) {
    pulse_run_s_ = std::min(pulse_run_s_ + 1, kEstablishedS);
    pulse_light_ = findings.light;
    const float size_pct = findings.pulse_size_pct;
    pulse_size_pct_ =
        in_place_ ? std::clamp(size_pct, pulse_size_pct_ / kSizeStep, pulse_size_pct_ * kSizeStep)
                  : size_pct;
  }
  in_place_ = true;
  const Light& light = findings.light;
  return light.red.faulty() || light.ir.faulty() ? ChannelFault(light) : Verdict{Status::kOk};
}

Verdict Contact::WithoutPulse(const Findings& findings) const {
  const Light& light = findings.light;
  const bool proven =
      findings.rule == RuleVerdict::kStrengthFailure || findings.space == Space::kOff;
  const bool dark = light.red.dim && light.ir.dim;
  const bool settling = pulse_run_s_ > 0 && since_upheaval_s_ < kShiftShadowS && !dark;
  const bool promising = settling || proof_ >= kProof / 2;
  const bool overdue = since_pulse_s_ >= (promising ? kLongestSearchS : kSearchS) ||
                       last_.status == Status::kProbeOff;
  const bool flooded = light.red.saturated && light.ir.saturated;
  if (overdue && findings.space == Space::kOn && findings.rule == RuleVerdict::kNoObjection) {
    return {Status::kPoorSignal, Reason::kMotion};
  }
  if (flooded || overdue || (proven && !light.ir.faulty())) {
    return {Status::kProbeOff, WhyOff(findings)};
  }
  return {Status::kSearching, since_shift_s_ < kShiftShadowS ? Reason::kMotion : Reason::kNone};
}

Verdict Contact::InPlaceWithoutPulse(const Findings& findings) const {
  const Light& light = findings.light;
  if (light.red.faulty() || light.ir.faulty()) return ChannelFault(light);
  if (findings.strength_pct < kVanishedShare * pulse_size_pct_ && pulse_run_s_ >= kEstablishedS) {
    return {Status::kPulseLost, Reason::kWeakSignal};
  }
  if (findings.rule != RuleVerdict::kNoObjection) return {Status::kProbeOff, WhyOff(findings)};
  if (since_pulse_s_ <= kHoldS && last_.status == Status::kOk) return last_;
  const bool moving = findings.strength_pct > kMotionOverPulse * pulse_size_pct_;
  return {Status::kPoorSignal, moving ? Reason::kMotion : Reason::kLowPerfusion};
}

}  // namespace oxiward::oximetry
