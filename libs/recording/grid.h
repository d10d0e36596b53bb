#ifndef OXIWARD_LIBS_RECORDING_GRID_H_
#define OXIWARD_LIBS_RECORDING_GRID_H_

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "libs/oximetry/samples.h"

namespace oxiward::recording {

// Puts timed rows on an even grid. Bunched rows are spread over the time since the bunch before,
// uneven ones are interpolated, rows that are already on the grid pass unchanged, and a hole of
// over kMaxBridgeS stays a hole. It looks ahead by one row, or one bunch.
class Grid {
 public:
  Grid(size_t channel_count, double rate_hz) : channel_count_(channel_count), rate_hz_(rate_hz) {}

  // A row a little out of order joins the bunch before it.
  // REQUIRES: a value for each channel, and a time within some years of the first.
  void Push(double time_s, const std::vector<double>& values);
  // Places the rows that wait for the next one.
  void Finish();

  // Moves up to `max_samples` of the oldest run into `samples`. False if there are none.
  bool Take(size_t max_samples, oximetry::Samples& samples);
  // Whether Take would give all of `max_samples`, or a run that has ended.
  bool Ready(size_t max_samples) const;

  // The time of sample 0. Zero until the first bunch is placed.
  double start_s() const { return start_s_.value_or(0); }
  int64_t gaps() const { return gaps_; }
  double gaps_s() const { return gaps_s_; }

 private:
  void PlaceBunch();
  void Place(double position, const double* values, bool follows_gap);
  void Emit(const double* values, double weight);

  size_t channel_count_;
  double rate_hz_;
  std::optional<double> start_s_;

  std::vector<double> bunch_;  // Row after row.
  double bunch_end_s_ = 0;
  double placed_s_ = 0;
  double placed_span_s_ = 0;  // The time that the last bunch was spread over.

  // The last row placed, at a position counted in samples.
  double position_ = 0;
  std::vector<double> values_;
  int64_t next_index_ = 0;
  std::deque<oximetry::Samples> runs_;

  int64_t gaps_ = 0;
  double gaps_s_ = 0;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_GRID_H_
