#ifndef OXIWARD_SERVICES_PROCESSOR_INGEST_BACKLOG_ALARMS_H_
#define OXIWARD_SERVICES_PROCESSOR_INGEST_BACKLOG_ALARMS_H_

#include <array>
#include <optional>
#include <vector>

#include <absl/time/time.h>

#include "libs/alarms/kinds.h"
#include "libs/alarms/monitor.h"
#include "oxiward/v1/ingest.pb.h"

namespace oxiward::processor {

// Finds the alarms that a backlog would have raised, for the history. Nobody could answer them, so
// each has just two events: its start and its end. Not thread-safe.
class BacklogAlarms {
 public:
  // `hello` must outlive it.
  BacklogAlarms(const v1::Hello& hello, absl::Time origin, const alarms::Settings& settings);

  // An alarm that is over before the warm-up is gives no events.
  void OnReading(const oximetry::Reading& reading, bool warm_up, std::vector<v1::Alarm>& events);
  // Ends the alarms that hold. If they go on, the live call has raised them too.
  void Finish(std::vector<v1::Alarm>& events);

 private:
  struct Episode {
    alarms::Alarm alarm;
    int64_t onset_second = 0;
    bool written = false;
  };

  v1::Alarm EventOf(const Episode& episode, alarms::State state) const;
  void End(std::optional<Episode>& episode, std::vector<v1::Alarm>& events) const;

  const v1::Hello& hello_;
  const absl::Time origin_;
  alarms::Monitor monitor_;
  int64_t second_ = 0;
  std::array<std::optional<Episode>, alarms::kKinds.size()> episodes_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_INGEST_BACKLOG_ALARMS_H_
