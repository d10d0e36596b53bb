#ifndef OXIWARD_SERVICES_PROCESSOR_METRICS_H_
#define OXIWARD_SERVICES_PROCESSOR_METRICS_H_

#include <memory>
#include <string>

#include <prometheus/counter.h>
#include <prometheus/family.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

namespace oxiward::processor {

// Everything that a processor tells Prometheus. No label holds a bed or anything about a patient.
// Thread-safe.
struct Metrics {
  using Counter = prometheus::Counter;
  using Gauge = prometheus::Gauge;
  using Counters = prometheus::Family<Counter>;
  using Gauges = prometheus::Family<Gauge>;

  Metrics();

  // Counts what was not stored, by why not.
  void CountDropped(const std::string& reason, double count = 1);

  const std::shared_ptr<prometheus::Registry> registry;

  Counter& blocks;
  Counter& gap_seconds;
  Counter& backlog_seconds;
  Counters& calls_refused;
  Counters& alarms_raised;
  prometheus::Histogram& alarm_latency;
  prometheus::Histogram& time_to_acknowledge;
  Counters& dropped;

  // Set before each scrape.
  Gauges& beds;
  Gauges& alarms_active;
  Gauges& calls;
  Gauge& subscribers;
  Counter& subscribers_dropped;
  Counter& pleth_dropped;
  Gauge& database_up;
  Gauge& store_lag;
  Gauge& store_queue_bytes;
  Gauge& journal_pending;
  Gauge& certificate_expiry;
  Gauge& clock_skew;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_METRICS_H_
