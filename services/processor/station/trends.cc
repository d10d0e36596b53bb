#include "services/processor/station/trends.h"

#include <algorithm>

#include "libs/wire/reading.h"

namespace oxiward::processor {

void TrendReducer::Add(const oximetry::Reading& reading, v1::GetTrendsResponse& response) {
  if (step_s_ <= 1) {
    *response.add_points()->mutable_reading() = wire::ToProto(reading, absl::UnixEpoch());
    return;
  }
  if (step_ && reading.second >= step_->lowest.second + step_s_) Finish(response);
  if (!step_) step_ = Step{.lowest = {.second = reading.second - reading.second % step_s_}};

  oximetry::Reading& lowest = step_->lowest;
  if (step_->seconds_with_numbers == 0) {
    const int64_t start = lowest.second;
    lowest = reading;
    lowest.second = start;
  }
  if (!reading.spo2_pct || !reading.pulse_rate_bpm) return;
  ++step_->seconds_with_numbers;
  lowest.spo2_pct = std::min(lowest.spo2_pct, reading.spo2_pct);
  lowest.pulse_rate_bpm = std::min(lowest.pulse_rate_bpm, reading.pulse_rate_bpm);
  lowest.perfusion_index_pct = std::min(lowest.perfusion_index_pct, reading.perfusion_index_pct);
  lowest.quality = std::min(lowest.quality, reading.quality);
  step_->highest_spo2_pct = std::max(step_->highest_spo2_pct, *reading.spo2_pct);
  step_->highest_pulse_bpm = std::max(step_->highest_pulse_bpm, *reading.pulse_rate_bpm);
}

void TrendReducer::Finish(v1::GetTrendsResponse& response) {
  if (!step_) return;
  v1::TrendPoint& point = *response.add_points();
  *point.mutable_reading() = wire::ToProto(step_->lowest, absl::UnixEpoch());
  point.set_seconds_with_numbers(step_->seconds_with_numbers);
  if (step_->seconds_with_numbers > 0) {
    point.set_highest_spo2(step_->highest_spo2_pct);
    point.set_highest_pulse_rate(step_->highest_pulse_bpm);
  }
  step_.reset();
}

void Summarizer::Add(const oximetry::Reading& reading) {
  constexpr float kHypoxaemiaPct = 90;
  summary_.set_seconds_stored(summary_.seconds_stored() + 1);
  if (reading.status == oximetry::Status::kProbeOff) {
    summary_.set_seconds_probe_off(summary_.seconds_probe_off() + 1);
  }
  if (!reading.spo2_pct || !reading.pulse_rate_bpm) return;
  const float spo2 = *reading.spo2_pct;
  const float pulse = *reading.pulse_rate_bpm;
  const bool first = summary_.seconds_with_numbers() == 0;
  summary_.set_seconds_with_numbers(summary_.seconds_with_numbers() + 1);
  if (spo2 < kHypoxaemiaPct) summary_.set_seconds_under_90(summary_.seconds_under_90() + 1);
  if (first || spo2 < summary_.lowest_spo2()) summary_.set_lowest_spo2(spo2);
  if (first || pulse < summary_.lowest_pulse_rate()) summary_.set_lowest_pulse_rate(pulse);
  if (first || pulse > summary_.highest_pulse_rate()) summary_.set_highest_pulse_rate(pulse);
  spo2_sum_ += spo2;
  pulse_sum_ += pulse;
  dips_.Add(reading.second, spo2);
}

v1::Summary Summarizer::Finish() const {
  v1::Summary summary = summary_;
  const double seconds = summary.seconds_with_numbers();
  if (seconds == 0) return summary;
  summary.set_mean_spo2(static_cast<float>(spo2_sum_ / seconds));
  summary.set_mean_pulse_rate(static_cast<float>(pulse_sum_ / seconds));
  summary.set_dips(dips_.count());
  summary.set_dips_per_hour(static_cast<float>(dips_.count() * 3600.0 / seconds));
  return summary;
}

}  // namespace oxiward::processor
