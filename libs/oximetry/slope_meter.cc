#include "libs/oximetry/slope_meter.h"

#include <algorithm>
#include <cmath>

namespace oxiward::oximetry {
namespace {

// The envelope has to outlast the wait between the slowest beats.
constexpr double kEnvelopeS = 4;
// The strong beat after a pause is up to twice as steep as the others.
constexpr float kGlitchOverEnvelope = 2.5F;
// Movement builds up over several samples; a glitch is over within three, even once interpolated.
constexpr float kGlitchOverSequel = 3;
// Keeps the envelope of a flat signal out of the slow subnormal numbers.
constexpr float kLeastEnvelopePct = 1e-6F;

}  // namespace

SlopeMeter::SlopeMeter(double rate_hz) : decay_(1 - 1 / (kEnvelopeS * rate_hz)) {}

float SlopeMeter::Push(float light) {
  if (last_light_ == 0) last_light_ = light;
  // The log of the quotient, to third order, with the same bits on every processor.
  const float newest = 200 * (last_light_ - light) / (last_light_ + light);
  last_light_ = light;
  waiting_ = {waiting_[1], waiting_[2], waiting_[3], newest};

  float slope = waiting_[0];
  const float limit = kGlitchOverEnvelope * envelope_;
  float size = std::abs(slope);
  if (size > limit && size > kGlitchOverSequel * std::abs(waiting_[3])) {
    const auto sound = std::find_if(waiting_.begin() + 1, waiting_.end() - 1,
                                    [&](float next) { return std::abs(next) <= limit; });
    slope = (last_slope_ + *sound) / 2;
    // What keeps coming back is signal, so each glitch lets the envelope grow a little.
    size = std::max(1.2F * envelope_, std::abs(slope));
  }
  envelope_ = std::max({envelope_ * decay_, size, kLeastEnvelopePct});
  return last_slope_ = slope;
}

}  // namespace oxiward::oximetry
