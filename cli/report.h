#ifndef OXIWARD_CLI_REPORT_H_
#define OXIWARD_CLI_REPORT_H_

#include <array>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <vector>

#include "libs/alarms/monitor.h"
#include "libs/oximetry/pipeline.h"
#include "libs/plot/envelope.h"
#include "oxiward/v1/sensor.pb.h"

namespace oxiward::cli {

// What `analyze --report` shows, gathered as the recording streams past. It grows only with each
// change of status or of alarms.
class Report {
 public:
  // Seconds `first` to `last` had one status for one reason, or one alarm.
  struct StatusRun {
    int64_t first = 0;
    int64_t last = 0;
    oximetry::Status status{};
    oximetry::Reason reason{};
  };
  struct AlarmRun {
    int64_t first = 0;
    int64_t last = 0;
    alarms::Alarm alarm;  // As it was at `last`.
  };
  // The wave that led up to something, which the whole recording's chart is too coarse to show.
  struct CloseUp {
    std::string title;
    int64_t second = 0;
    std::vector<plot::Point> wave;
  };
  static constexpr int kCloseUpS = 15;

  // `pleth` is the pipeline's, and ends at `end_s`. Call it before AddSecond for the same run.
  void AddWave(double end_s, std::span<const float> pleth);
  void AddSecond(const oximetry::Reading& reading, const oximetry::Evidence& evidence,
                 const alarms::Monitor& monitor);

  int64_t seconds = 0;
  int64_t seconds_shown = 0;
  int64_t seconds_under_90 = 0;
  double spo2_sum = 0;
  double pulse_sum = 0;
  plot::Envelope wave{1 / oximetry::kWorkingRateHz};
  plot::Envelope spo2{1}, pulse{1};
  plot::Envelope log_strength{1}, density{1}, energy_ratio{1}, skew{1}, correlation{1};
  std::vector<StatusRun> statuses;
  std::vector<AlarmRun> alarm_runs;
  std::vector<CloseUp> close_ups;

 private:
  void AddAlarms(const alarms::Monitor& monitor);
  void KeepCloseUp(std::string title);

  std::deque<plot::Point> recent_wave_;
  // Each kind's latest place in alarm_runs, from 1.
  std::array<size_t, alarms::kKinds.size()> latest_run_{};
};

struct ReportSubject {
  std::string file;
  v1::SensorRecord record;
  double rate_hz = 0;
  std::string profile;
  alarms::Settings settings;
  std::vector<std::string> warnings;
};

// One HTML file, with no script and nothing to fetch.
std::string ReportPage(const Report& report, const ReportSubject& subject);

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_REPORT_H_
