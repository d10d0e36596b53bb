#ifndef OXIWARD_LIBS_OXIMETRY_RESAMPLER_H_
#define OXIWARD_LIBS_OXIMETRY_RESAMPLER_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace oxiward::oximetry {

// Changes the rate of several channels through a windowed-sinc filter, which removes what would
// alias. Output lags input by about four samples of the slower rate. Equal rates pass straight on.
class Resampler {
 public:
  Resampler(size_t channel_count, double from_hz, double to_hz);

  // Takes one value for each channel. REQUIRES: Pull has returned false since the last Push.
  void Push(std::span<const float> frame);
  // Gives the next output, one value for each channel, if it is due.
  bool Pull(std::span<float> frame);
  // Starts afresh, from silence.
  void Reset();

 private:
  void Weigh(double fraction);

  size_t channel_count_;
  double step_;     // Input samples for each output.
  double stretch_;  // Input samples for each zero of the filter.
  size_t taps_;
  // For each channel, a ring of `taps_` inputs written twice, so that it can be read in one piece.
  std::vector<float> rings_;
  std::vector<float> weights_;
  size_t oldest_ = 0;
  int64_t pushed_ = 0;
  int64_t pulled_ = 0;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_RESAMPLER_H_
