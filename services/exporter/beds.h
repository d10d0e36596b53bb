#ifndef OXIWARD_SERVICES_EXPORTER_BEDS_H_
#define OXIWARD_SERVICES_EXPORTER_BEDS_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <absl/base/thread_annotations.h>
#include <absl/synchronization/mutex.h>

#include "libs/alarms/fresh.h"
#include "oxiward/v1/station.pb.h"
#include "services/exporter/pcd.h"

namespace oxiward::exporter {

// What the subscription has said about each bed. `now` is on the monotonic clock. Thread-safe.
class Beds {
 public:
  struct Latest {
    Subject subject;
    std::optional<v1::Reading> reading;  // Absent if it is stale.
  };

  // A snapshot also forgets the beds that are not in it.
  void Apply(const v1::SubscribeResponse& response, bool snapshot, alarms::Moment now);

  // Names no patient unless it knows the event's own stay.
  Subject SubjectOf(const v1::Alarm& event) const;
  // Of the beds that are being monitored.
  std::vector<Latest> Readings(alarms::Moment now) const;

 private:
  struct Entry {
    v1::Stay stay;
    v1::Stay previous_stay;  // A discharge's events come after the bed's change.
    bool simulated = false;
    bool previous_simulated = false;
    bool monitored = false;
    alarms::Fresh<v1::Reading> reading;
  };

  mutable absl::Mutex mutex_;
  std::map<std::string, Entry> beds_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_BEDS_H_
