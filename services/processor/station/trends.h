#ifndef OXIWARD_SERVICES_PROCESSOR_STATION_TRENDS_H_
#define OXIWARD_SERVICES_PROCESSOR_STATION_TRENDS_H_

#include <cstdint>
#include <optional>

#include "libs/alarms/dips.h"
#include "libs/oximetry/reading.h"
#include "oxiward/v1/station.pb.h"

// What is worked out from stored readings. Each takes them in order, with `second` in Unix time.
namespace oxiward::processor {

// Reduces readings to a point for each step, keeping the extremes. Steps are aligned to Unix time,
// so that a chart does not shimmer as its period moves.
class TrendReducer {
 public:
  explicit TrendReducer(uint32_t step_s) : step_s_(step_s) {}

  // These add the points that are complete to `response`.
  void Add(const oximetry::Reading& reading, v1::GetTrendsResponse& response);
  void Finish(v1::GetTrendsResponse& response);

 private:
  struct Step {
    oximetry::Reading lowest;
    float highest_spo2_pct = 0;
    float highest_pulse_bpm = 0;
    uint32_t seconds_with_numbers = 0;
  };

  const int64_t step_s_;
  std::optional<Step> step_;
};

class Summarizer {
 public:
  void Add(const oximetry::Reading& reading);
  v1::Summary Finish() const;

 private:
  v1::Summary summary_;
  alarms::DipCounter dips_;
  double spo2_sum_ = 0;
  double pulse_sum_ = 0;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STATION_TRENDS_H_
