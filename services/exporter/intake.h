#ifndef OXIWARD_SERVICES_EXPORTER_INTAKE_H_
#define OXIWARD_SERVICES_EXPORTER_INTAKE_H_

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>

#include "oxiward/v1/station.pb.h"
#include "services/exporter/beds.h"
#include "services/exporter/metrics.h"
#include "services/exporter/outbox.h"
#include "services/exporter/pcd.h"

namespace oxiward::exporter {

// Decides which events and readings become messages, and queues them. Thread-safe.
class Intake {
 public:
  struct Options {
    Addressing addressing;
    std::vector<std::string> units;  // Empty means all.
    bool include_simulated = false;
    int64_t most_readings = 100'000;
  };
  enum class From { kLive, kLog };

  // `outbox` and `metrics` must outlive it.
  Intake(Options options, Outbox& outbox, const Metrics& metrics)
      : options_(std::move(options)), outbox_(outbox), metrics_(metrics) {}

  // False for an event that AddEvent would ignore, whoever it is about.
  absl::StatusOr<bool> Wants(const v1::Alarm& event);

  // An event may come more than once and by either way; only those that are newer than the last of
  // their alarm are exported. An alarm whose start was never seen is given one.
  absl::Status AddEvent(const v1::Alarm& event, Subject subject, From from);

  // Ends the faults of the whole system that are not in `snapshot`. A gateway's own are in no log,
  // so nothing else would.
  absl::Status EndVanishedFaults(const v1::SubscribeResponse& snapshot);

  absl::Status AddReadings(std::span<const Beds::Latest> readings);

 private:
  bool InScope(const v1::Alarm& event) const;

  const Options options_;
  Outbox& outbox_;
  const Metrics& metrics_;
  absl::Mutex mutex_;  // Held from looking an alarm up until its event is queued.
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_INTAKE_H_
