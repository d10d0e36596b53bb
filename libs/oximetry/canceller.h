#ifndef OXIWARD_LIBS_OXIMETRY_CANCELLER_H_
#define OXIWARD_LIBS_OXIMETRY_CANCELLER_H_

#include <optional>

#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// With less of IR's power than this left after cancelling, the limb is moving.
inline constexpr float kStillShare = 0.7F;

// Cancels one source of motion with a weighted difference of red and IR.
//
// Given the arterial ratio r, red - r * IR holds no pulse: it is the motion alone. Taking from IR
// whatever follows that difference leaves the pulse, at its true size.
class Canceller {
 public:
  explicit Canceller(const Window& window);

  // Between red and IR, in the band of the pulse.
  float correlation() const;
  // The ratio of red to IR, if there were only one source.
  float plain_r() const;

  // The multiple of red - r * IR that is found in IR.
  float Leak(float r) const;
  // The share of IR's power that cancelling for `r` leaves: about 1 when still.
  float KeptShare(float r) const;
  // The IR slope with the motion taken out.
  Wave Cancel(float r) const;

  // With no ratio to start from: the one that leaves the most lopsided wave, as a pulse is
  // lopsided and motion is not. Absent if there is no second source to cancel.
  std::optional<float> SearchForR() const;

 private:
  Window window_;
  Wave red_;  // These two are without breathing.
  Wave ir_;
  float red_power_;
  float ir_power_;
  float cross_power_;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_CANCELLER_H_
