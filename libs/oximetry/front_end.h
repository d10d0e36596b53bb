#ifndef OXIWARD_LIBS_OXIMETRY_FRONT_END_H_
#define OXIWARD_LIBS_OXIMETRY_FRONT_END_H_

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "libs/oximetry/channel_watch.h"
#include "libs/oximetry/history.h"
#include "libs/oximetry/resampler.h"
#include "libs/oximetry/samples.h"
#include "libs/oximetry/sensor.h"
#include "libs/oximetry/slope_meter.h"
#include "libs/oximetry/strength_meter.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// The light of one second.
struct Light {
  ChannelState red;
  ChannelState ir;
  float swing_pct = 0;  // The range of IR absorbance, without spikes and steps.
  float ir_gain = 1;
};

// All the work that is done for each sample: from raw light to the slopes that are judged.
class FrontEnd {
 public:
  FrontEnd(const Sensor& sensor, double rate_hz);

  // Takes samples `from` up to `to` of the run, and appends their pleth wave.
  void Push(const Samples& samples, size_t from, size_t to, std::vector<float>& pleth);
  // Stands in for one missing sample, by moving 1 / `steps_left` of the way to the run's first.
  void Bridge(const Samples& next, size_t steps_left, std::vector<float>& pleth);

  Light EndSecond();
  // How many blocks have begun since the last call.
  size_t TakeBlocks();

  // Empties the window: what came before says nothing about what follows.
  void ClearWindow();
  // Forgets everything.
  void Reset();

  // The rest REQUIRES this.
  bool has_window() const { return channels_[ir_].slopes.size() >= kFrameSamples; }
  Window window() const {
    return {channels_[red_].slopes.Newest(), channels_[ir_].slopes.Newest()};
  }
  // Each channel's AC over DC in the newest frame, as the peak-to-peak of a sine of equal power.
  std::array<float, kMaxChannels> ModulationPct() const;

  const StrengthMeter& strength() const { return strength_; }

  static constexpr size_t kHalvingTaps = 16;

 private:
  struct Channel {
    Channel(double full_scale, double rate_hz) : watch(full_scale), meter(rate_hz) {}

    ChannelWatch watch;
    SlopeMeter meter;
    float light = 0;
    History<float, kHalvingTaps> working;
    History<float, kWindowSamples> slopes;
  };

  // Takes the `light` of every channel.
  void Advance(std::vector<float>& pleth);
  void TakeWorkingSample(std::span<const float> slopes, std::vector<float>& pleth);

  size_t red_;
  size_t ir_;
  double full_scale_;
  double rate_hz_;
  std::vector<Channel> channels_;
  Resampler resampler_;
  StrengthMeter strength_;
  size_t working_samples_ = 0;
  size_t blocks_taken_ = 0;
  float ir_gain_ = 1;
  float pleth_pct_ = 0;
  // IR absorbance since the second began, and its extremes.
  float absorbance_pct_ = 0;
  float highest_pct_ = 0;
  float lowest_pct_ = 0;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_FRONT_END_H_
