#ifndef OXIWARD_SERVICES_EXPORTER_METRICS_H_
#define OXIWARD_SERVICES_EXPORTER_METRICS_H_

#include <memory>

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/registry.h>

namespace oxiward::exporter {

// Thread-safe. docs/hl7.md lists the names.
struct Metrics {
  // For alarms, or for readings.
  struct Traffic {
    prometheus::Counter& accepted;
    prometheus::Counter& rejected;
    prometheus::Counter& given_up;   // Rejected for the last time.
    prometheus::Counter& overflow;   // Dropped for want of room.
    prometheus::Counter& simulated;  // Left out.
    prometheus::Gauge& queued;
  };

  Metrics();

  const std::shared_ptr<prometheus::Registry> registry;
  const Traffic alarms;
  const Traffic readings;
  prometheus::Gauge& receiver_up;
  prometheus::Gauge& server_up;
  prometheus::Gauge& faulty;
  prometheus::Gauge& certificate_expiry;
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_METRICS_H_
