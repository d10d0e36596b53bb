#ifndef OXIWARD_LIBS_RECORDING_TIMING_H_
#define OXIWARD_LIBS_RECORDING_TIMING_H_

#include <optional>
#include <vector>

namespace oxiward::recording {

// A hole up to this long is bridged by interpolation: it is under one beat at 240 a minute, so it
// cannot hide one. A longer hole is a gap.
inline constexpr double kMaxBridgeS = 0.25;

// Rows closer together than this share of a period were read from a buffer in one go. Their times
// say when they arrived, and not when they were sampled.
inline constexpr double kBunchedShare = 0.35;

struct Timing {
  double seconds_per_tick = 1;
  double rate_hz = 0;
  // How much signal the estimate rests on.
  double covered_s = 0;

  // Uneven timing can put the first seconds of a slow sensor a little under the pipeline's limit.
  bool Plausible() const;
};

// The mean rate of rows at `ticks`, gaps aside. With no unit given, it is the one of nanoseconds,
// microseconds, milliseconds, seconds and spreadsheet days that makes the rate plausible: they
// are further apart than the range of rates is wide. Absent if the times do not advance.
std::optional<Timing> EstimateTiming(const std::vector<double>& ticks,
                                     std::optional<double> seconds_per_tick);

// The rate to resample to: the round one that jitter hides, if there is one, within the limits.
double GridRateHz(double measured_hz);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_TIMING_H_
