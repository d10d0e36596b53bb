#ifndef OXIWARD_LIBS_ALARMS_TEST_BED_H_
#define OXIWARD_LIBS_ALARMS_TEST_BED_H_

#include <string>
#include <vector>

#include "libs/alarms/monitor.h"

namespace oxiward::alarms {

inline oximetry::Reading GoodReading(float spo2_pct, float pulse_bpm = 72) {
  return {.spo2_pct = spo2_pct, .pulse_rate_bpm = pulse_bpm, .status = oximetry::Status::kOk};
}

// For tests: a monitor that is fed and ticked once a second.
struct TestBed {
  void Feed(int seconds, const oximetry::Reading& reading) {
    for (int i = 0; i < seconds; ++i) {
      now += absl::Seconds(1);
      monitor.OnReading(reading, now, events);
      monitor.Tick(now, events);
    }
  }
  void Good(int seconds, float spo2_pct = 97, float pulse_bpm = 72) {
    Feed(seconds, GoodReading(spo2_pct, pulse_bpm));
  }
  void Withheld(int seconds, oximetry::Status status = oximetry::Status::kPoorSignal) {
    Feed(seconds, {.status = status});
  }
  void Silence(int seconds) {
    for (int i = 0; i < seconds; ++i) monitor.Tick(now += absl::Seconds(1), events);
  }
  bool Acknowledge(Kind kind) { return monitor.Acknowledge(kind, now, events); }

  // The kind's events, as "SECOND STATE PRIORITY".
  std::vector<std::string> Story(Kind kind) const {
    std::vector<std::string> story;
    for (const Alarm& event : events) {
      if (event.kind != kind) continue;
      story.push_back(std::to_string(absl::ToInt64Seconds(event.since)) + " " +
                      std::string(Name(event.state)) + " " + std::string(Name(event.priority)));
    }
    return story;
  }

  Monitor monitor;
  Moment now;
  Events events;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_TEST_BED_H_
