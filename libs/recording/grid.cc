#include "libs/recording/grid.h"

#include <algorithm>
#include <cmath>

#include "libs/recording/timing.h"

namespace oxiward::recording {
namespace {

// A row this close to a grid point, in periods, is taken as on it: times are rounded when written,
// and interpolating would blur the wave for nothing.
constexpr double kOnGrid = 0.1;
// Times in whole seconds make bunches of a second. Nothing buffers for much longer.
constexpr double kMaxBunchS = 3;

}  // namespace

void Grid::Push(double time_s, const std::vector<double>& values) {
  const bool apart = (time_s - bunch_end_s_) * rate_hz_ >= kBunchedShare;
  const bool full = static_cast<double>(bunch_.size()) >= kMaxBunchS * rate_hz_ * channel_count_;
  if (apart || full) PlaceBunch();
  bunch_end_s_ = bunch_.empty() && !start_s_ ? time_s : std::max(time_s, bunch_end_s_);
  bunch_.insert(bunch_.end(), values.begin(), values.end());
}

void Grid::Finish() {
  // A file may end part of the way through a bunch. What is missing from that is not a gap.
  const double step_s = bunch_end_s_ - placed_s_;
  if (start_s_ && step_s > kMaxBridgeS && step_s < placed_span_s_ + kMaxBridgeS) {
    const size_t rows = bunch_.size() / channel_count_;
    bunch_end_s_ = std::min(bunch_end_s_, placed_s_ + static_cast<double>(rows) / rate_hz_);
  }
  PlaceBunch();
}

void Grid::PlaceBunch() {
  const size_t rows = bunch_.size() / channel_count_;
  if (rows == 0) return;
  const double own_s = static_cast<double>(rows) / rate_hz_;
  const double hole_s = bunch_end_s_ - placed_s_ - own_s;
  const bool follows_gap = !start_s_ || hole_s > kMaxBridgeS;
  const double from_s = follows_gap ? bunch_end_s_ - own_s : placed_s_;
  if (start_s_ && follows_gap) {
    ++gaps_;
    gaps_s_ += hole_s;
  }
  const double step_s = (bunch_end_s_ - from_s) / static_cast<double>(rows);
  for (size_t i = 0; i < rows; ++i) {
    const double time_s = bunch_end_s_ - step_s * static_cast<double>(rows - 1 - i);
    if (!start_s_) start_s_ = time_s;
    Place((time_s - *start_s_) * rate_hz_, &bunch_[i * channel_count_], follows_gap && i == 0);
  }
  placed_s_ = bunch_end_s_;
  placed_span_s_ = bunch_end_s_ - from_s;
  bunch_.clear();
}

void Grid::Place(double position, const double* values, bool follows_gap) {
  if (std::abs(position - std::round(position)) <= kOnGrid) position = std::round(position);
  if (follows_gap) {
    next_index_ = std::max(next_index_, static_cast<int64_t>(std::ceil(position)));
    values_.assign(values, values + channel_count_);
    position_ = position - 1;
  }
  while (static_cast<double>(next_index_) <= position) {
    Emit(values, (position - static_cast<double>(next_index_)) / (position - position_));
  }
  position_ = position;
  values_.assign(values, values + channel_count_);
}

// `weight` is the previous row's share.
void Grid::Emit(const double* values, double weight) {
  if (runs_.empty() || runs_.back().end_index() != next_index_) {
    runs_.emplace_back().first_index = next_index_;
    runs_.back().channels.resize(channel_count_);
  }
  oximetry::Samples::Channel* const channels = runs_.back().channels.data();
  for (size_t i = 0; i < channel_count_; ++i) {
    channels[i].values.push_back(static_cast<float>(values[i] + weight * (values_[i] - values[i])));
  }
  ++next_index_;
}

bool Grid::Ready(size_t max_samples) const {
  return runs_.size() > 1 || (!runs_.empty() && runs_.front().size() >= max_samples);
}

bool Grid::Take(size_t max_samples, oximetry::Samples& samples) {
  if (runs_.empty()) return false;
  oximetry::Samples& run = runs_.front();
  const auto count = static_cast<int64_t>(std::min(max_samples, run.size()));
  samples.first_index = run.first_index;
  samples.channels.resize(channel_count_);
  for (size_t i = 0; i < channel_count_; ++i) {
    std::vector<float>& values = run.channels[i].values;
    samples.channels[i].values.assign(values.begin(), values.begin() + count);
    samples.channels[i].gain = 1;
    values.erase(values.begin(), values.begin() + count);
  }
  run.first_index += count;
  if (run.size() == 0) runs_.pop_front();
  return true;
}

}  // namespace oxiward::recording
