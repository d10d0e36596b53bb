#ifndef OXIWARD_SERVICES_PROCESSOR_BEDS_SYSTEM_FAULTS_H_
#define OXIWARD_SERVICES_PROCESSOR_BEDS_SYSTEM_FAULTS_H_

#include <map>
#include <optional>
#include <string>

#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>

#include "libs/alarms/alarm.h"
#include "services/processor/beds/surroundings.h"

namespace oxiward::processor {

// The alarms that belong to no bed: at most one for each source, such as the database or an export.
// Thread-safe.
class SystemFaults {
 public:
  static constexpr size_t kMaxSources = 256;
  // The processor's own sources, which always have room.
  static constexpr char kDatabase[] = "database";
  static constexpr char kStateDir[] = "state-dir";
  // How long a fault from before a restart waits to be reported again, before it is cleared.
  static constexpr absl::Duration kRestoredFor = absl::Seconds(30);

  explicit SystemFaults(const Surroundings& around) : around_(around) {}

  // Takes up an alarm from the journal.
  void Restore(const v1::Alarm& record);

  // An empty message means that all is well. If the source is then silent for `next_within`, that
  // is raised as a fault, which lasts until it reports again or somebody has acknowledged it.
  absl::Status Report(const std::string& source, const std::string& message,
                      absl::Duration next_within = absl::InfiniteDuration());
  // A fault that is over once it has not been reported for `duration`.
  void ReportFor(const std::string& source, const std::string& message, absl::Duration duration);

  absl::StatusOr<v1::Alarm> Acknowledge(const std::string& alarm_id, const std::string& actor);

  void Tick();

 private:
  struct Source {
    std::optional<alarms::Alarm> alarm;
    v1::Alarm record;
    alarms::Moment due = absl::InfiniteDuration();
    // What it means when `due` passes: that the source has died, or that its fault is over.
    bool silence_is_fault = false;
    bool silent = false;
  };

  bool HasRoomFor(const std::string& name) const ABSL_SHARED_LOCKS_REQUIRED(mutex_);
  void Set(const std::string& name, const std::string& message, Source& source)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Publish(Source& source) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Surroundings& around_;
  absl::Mutex mutex_;
  std::map<std::string, Source> sources_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_BEDS_SYSTEM_FAULTS_H_
