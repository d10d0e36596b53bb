#ifndef OXIWARD_EDGE_AGENT_LOCAL_LOCAL_ALARMS_H_
#define OXIWARD_EDGE_AGENT_LOCAL_LOCAL_ALARMS_H_

#include <functional>
#include <map>
#include <optional>
#include <string>

#include <absl/status/status.h>

#include "edge-agent/local/local_readings.h"
#include "edge-agent/local/signal.h"
#include "libs/alarms/monitor.h"

namespace oxiward::edge {

// Alarms at the bedside while no processor is listening. It follows the signal all the time, so
// that an alarm under way when the link fails is not started afresh. Times are monotonic. Not
// thread-safe.
class LocalAlarms {
 public:
  LocalAlarms(double rate_hz, std::function<void(const Signal&)> on_signal);

  // Samples are due from now on.
  void Begin(absl::Duration now) { monitor_.Admit(now, events_); }

  void Obey(const v1::Orders& orders, absl::Duration now);
  void OnEntry(const Entry& entry, absl::Duration now);
  // Call several times a second, with OK while a processor is listening.
  void Tick(const absl::Status& link, absl::Duration now);
  // The source has come to its regular end, so its silence is no alarm.
  void EndOfSamples() { sampling_ = false; }
  // Clears all that is signalled, since nothing will be left to clear it.
  void Stop();

 private:
  void PassOnEvents(absl::Duration now);
  void Announce(const alarms::Alarm& alarm);
  void Send(const std::string& kind, const std::string& state, alarms::Priority priority,
            const std::string& message);
  void EndAll(const std::string& state, const std::string& message);

  const std::function<void(const Signal&)> on_signal_;
  LocalReadings readings_;
  alarms::Monitor monitor_;
  alarms::Events events_;
  bool sampling_ = true;
  std::optional<absl::Duration> cut_off_since_;
  std::map<std::string, alarms::Priority> signalled_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_LOCAL_LOCAL_ALARMS_H_
