#ifndef OXIWARD_SERVICES_EXPORTER_LOG_READER_H_
#define OXIWARD_SERVICES_EXPORTER_LOG_READER_H_

#include <map>
#include <optional>
#include <string>
#include <utility>

#include <absl/base/thread_annotations.h>
#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

#include "libs/client/station.h"
#include "libs/runtime/event.h"
#include "libs/runtime/periodic_task.h"
#include "services/exporter/beds.h"
#include "services/exporter/intake.h"
#include "services/exporter/outbox.h"
#include "services/exporter/trouble.h"

namespace oxiward::exporter {

// Follows the stored alarm log on a thread of its own, for the events that the subscription did not
// bring. It starts at the first CatchUp. What it is given must outlive it.
class LogReader {
 public:
  LogReader(const client::Station& station, const Beds& beds, Intake& intake, Outbox& outbox);

  // Call with each snapshot's time, before taking its alarms, so that what was missed goes first.
  // It waits only briefly: live alarms must not depend on the database.
  void CatchUp(absl::Time snapshot_time);

 private:
  struct StayFacts {
    v1::Patient patient;
    v1::ListSensorsResponse sensors;
  };
  using StayCache = std::map<std::string, StayFacts>;

  void Turn();
  absl::Status PlaceCursor(absl::Time snapshot_time);
  absl::Status ReadToEnd();
  absl::Status TakePage(const v1::ReadAlarmLogResponse& page, absl::Time not_before);
  absl::StatusOr<Subject> LookUpSubject(const v1::Alarm& event, StayCache& cache) const;

  const client::Station station_;
  const Beds& beds_;
  Intake& intake_;
  Outbox& outbox_;
  Trouble trouble_{"alarm log"};
  absl::Mutex mutex_;
  std::optional<absl::Time> new_snapshot_ ABSL_GUARDED_BY(mutex_);
  // These two are the task's alone.
  std::optional<absl::Time> last_snapshot_;
  bool failed_ = false;
  runtime::Event caught_up_;
  runtime::PeriodicTask task_;
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_LOG_READER_H_
