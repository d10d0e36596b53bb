#ifndef OXIWARD_SERVICES_EXPORTER_COLLECTOR_H_
#define OXIWARD_SERVICES_EXPORTER_COLLECTOR_H_

#include <optional>
#include <string>

#include <absl/time/time.h>

#include "libs/client/follower.h"
#include "libs/client/station.h"
#include "libs/runtime/periodic_task.h"
#include "services/exporter/beds.h"
#include "services/exporter/intake.h"
#include "services/exporter/log_reader.h"
#include "services/exporter/metrics.h"
#include "services/exporter/outbox.h"
#include "services/exporter/trouble.h"

namespace oxiward::exporter {

// Fills the outbox from a server, on threads of its own, for as long as it lives.
class Collector {
 public:
  struct Options {
    Intake::Options intake;
    absl::Duration reading_interval = absl::Minutes(1);  // Zero is no readings.
  };

  // `outbox` and `metrics` must outlive it.
  Collector(const Options& options, const client::Station& station, Outbox& outbox,
            const Metrics& metrics);

  // What a nurse should be told is wrong, or empty. Any thread may ask.
  std::string Fault() const;

 private:
  client::Follower::Options Subscription(const Options& options);
  void TakeSnapshot(const v1::SubscribeResponse& snapshot);
  void TakeEvents(const v1::SubscribeResponse& response);

  const Metrics& metrics_;
  Beds beds_;
  Intake intake_;
  Trouble server_{"server"};
  Trouble storage_{"outbox"};
  LogReader log_;
  std::optional<runtime::PeriodicTask> readings_;
  client::Follower follower_;
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_COLLECTOR_H_
