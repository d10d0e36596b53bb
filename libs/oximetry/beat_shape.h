#ifndef OXIWARD_LIBS_OXIMETRY_BEAT_SHAPE_H_
#define OXIWARD_LIBS_OXIMETRY_BEAT_SHAPE_H_

#include <array>
#include <cstddef>
#include <span>

#include "libs/oximetry/beats.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// The shape that a window's beats have in common: their sum, each at unit size.
class BeatShape {
 public:
  BeatShape(std::span<const float> wave, const Beats& beats, float period);

  // Each beat's correlation with the sum of the others.
  const PerBeat& likenesses() const { return likenesses_; }

  // Adds the shape to `wave` at the time of `beat`.
  void Stamp(const Beat& beat, Wave& wave) const;

 private:
  // A second: systole and the dicrotic wave of the slowest beat.
  static constexpr size_t kMostSpan = 32;
  using Shape = std::array<float, kMostSpan>;

  size_t span_;
  size_t lead_;  // The samples before the upstroke's steepest.
  Shape sum_ = {};
  PerBeat likenesses_;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_BEAT_SHAPE_H_
