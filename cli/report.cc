#include "cli/report.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace oxiward::cli {

void Report::AddWave(double end_s, std::span<const float> pleth) {
  const auto end = static_cast<int64_t>(std::ceil(end_s * oximetry::kWorkingRateHz));
  int64_t index = end - static_cast<int64_t>(pleth.size());
  for (const float value : pleth) {
    const double time_s = static_cast<double>(index++) / oximetry::kWorkingRateHz;
    if (time_s < 0 || !std::isfinite(value)) continue;
    wave.Add(time_s, value);
    // A gap breaks the line.
    if (!recent_wave_.empty() && time_s > recent_wave_.back().x + 0.1) {
      recent_wave_.push_back({time_s, NAN});
    }
    recent_wave_.push_back({time_s, value});
    while (recent_wave_.front().x < time_s - kCloseUpS - 2) recent_wave_.pop_front();
  }
}

void Report::AddSecond(const oximetry::Reading& reading, const oximetry::Evidence& evidence,
                       const alarms::Monitor& monitor) {
  seconds = reading.second;
  const auto time_s = static_cast<double>(seconds);
  if (reading.spo2_pct && reading.pulse_rate_bpm) {
    if (++seconds_shown == kCloseUpS) KeepCloseUp("First readings");
    seconds_under_90 += *reading.spo2_pct < 90 ? 1 : 0;
    spo2_sum += *reading.spo2_pct;
    pulse_sum += *reading.pulse_rate_bpm;
    spo2.Add(time_s, *reading.spo2_pct);
    pulse.Add(time_s, *reading.pulse_rate_bpm);
  }
  if (evidence.measured) {
    log_strength.Add(time_s, std::log10(std::max(evidence.signal_strength_pct, 0.002F)));
    density.Add(time_s, evidence.pulse_rate_density);
    energy_ratio.Add(time_s, evidence.energy_ratio);
    skew.Add(time_s, evidence.skew);
    correlation.Add(time_s, evidence.correlation);
  }
  if (statuses.empty() || statuses.back().status != reading.status ||
      statuses.back().reason != reading.reason) {
    statuses.push_back({seconds, seconds, reading.status, reading.reason});
  }
  statuses.back().last = seconds;
  AddAlarms(monitor);
}

void Report::AddAlarms(const alarms::Monitor& monitor) {
  for (const alarms::KindRow& row : alarms::kKinds) {
    if (!monitor.Holds(row.kind)) continue;
    size_t& latest = latest_run_[alarms::IndexOf(row.kind)];
    if (latest == 0 || alarm_runs[latest - 1].last != seconds - 1) {
      alarm_runs.push_back({.first = seconds});
      latest = alarm_runs.size();
      KeepCloseUp("Before " + std::string(row.name));
    }
    alarm_runs[latest - 1].last = seconds;
    alarm_runs[latest - 1].alarm = *monitor.Find(row.kind);
  }
}

void Report::KeepCloseUp(std::string title) {
  constexpr size_t kMaxCloseUps = 12;
  const auto time_s = static_cast<double>(seconds);
  CloseUp close_up{std::move(title), seconds};
  std::copy_if(recent_wave_.begin(), recent_wave_.end(), std::back_inserter(close_up.wave),
               [&](plot::Point p) { return p.x >= time_s - kCloseUpS && p.x <= time_s; });
  if (close_ups.size() < kMaxCloseUps && !close_up.wave.empty()) {
    close_ups.push_back(std::move(close_up));
  }
}

}  // namespace oxiward::cli
