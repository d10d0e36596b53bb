#ifndef OXIWARD_LIBS_OXIMETRY_CHANNEL_WATCH_H_
#define OXIWARD_LIBS_OXIMETRY_CHANNEL_WATCH_H_

#include <algorithm>
#include <limits>

#include "libs/oximetry/history.h"

namespace oxiward::oximetry {

// What one channel's raw values say about it.
struct ChannelState {
  bool clipped = false;    // Some values are at an end of the converter's range.
  bool saturated = false;  // Most are at full scale.
  bool stuck = false;      // All are equal.
  bool dim = false;        // They use very little of the range.
  float level = 0;         // The last second's mean light, with announced gain taken out.

  bool faulty() const { return clipped || stuck; }
};

// Watches one channel's raw values, a second at a time.
class ChannelWatch {
 public:
  explicit ChannelWatch(double full_scale);

  void Push(float counts, float light) {
    now_.low = std::min(now_.low, counts);
    now_.high = std::max(now_.high, counts);
    now_.light += light;
    now_.samples += 1;
    now_.at_top += counts >= top_ ? 1 : 0;
    now_.at_bottom += counts <= 0 ? 1 : 0;
  }

  // Judges the last few seconds, and starts a new one.
  ChannelState EndSecond();

 private:
  struct Tally {
    float low = std::numeric_limits<float>::max();
    float high = std::numeric_limits<float>::lowest();
    double light = 0;
    int samples = 0;
    int at_top = 0;
    int at_bottom = 0;
  };

  float top_;
  Tally now_;
  History<Tally, 3> seconds_;  // Longer than the slowest beat.
  float level_ = 0;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_CHANNEL_WATCH_H_
