#include "services/processor/metrics.h"

#include "libs/wire/names.h"
#include "oxiward/v1/alarm.pb.h"

namespace oxiward::processor {
namespace {

using prometheus::Histogram;
using prometheus::Registry;

Metrics::Counters& NewCounters(Registry& registry, const std::string& name, const char* help) {
  return prometheus::BuildCounter().Name("oxiward_" + name).Help(help).Register(registry);
}

Metrics::Gauges& NewGauges(Registry& registry, const std::string& name, const char* help) {
  return prometheus::BuildGauge().Name("oxiward_" + name).Help(help).Register(registry);
}

Metrics::Counter& NewCounter(Registry& registry, const std::string& name, const char* help) {
  return NewCounters(registry, name, help).Add({});
}

Metrics::Gauge& NewGauge(Registry& registry, const std::string& name, const char* help) {
  return NewGauges(registry, name, help).Add({});
}

Histogram& NewHistogram(Registry& registry, const std::string& name, const char* help,
                        const Histogram::BucketBoundaries& buckets) {
  auto& family = prometheus::BuildHistogram().Name("oxiward_" + name).Help(help).Register(registry);
  return family.Add({}, buckets);
}

}  // namespace

Metrics::Metrics()
    : registry(std::make_shared<Registry>()),
      blocks(NewCounter(*registry, "blocks_total", "Blocks of samples taken from edges.")),
      gap_seconds(NewCounter(*registry, "gap_seconds_total", "Signal that edges reported lost.")),
      backlog_seconds(
          NewCounter(*registry, "backlog_seconds_total", "Signal that arrived as backlog.")),
      calls_refused(NewCounters(*registry, "ingest_refusals_total",
                                "Edges' calls that were ended with an error, by its code.")),
      alarms_raised(NewCounters(*registry, "alarms_raised_total", "New alarms, by kind.")),
      alarm_latency(NewHistogram(*registry, "alarm_latency_seconds",
                                 "From reading the deciding block to publishing its alarm.",
                                 {0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.5})),
      time_to_acknowledge(NewHistogram(*registry, "alarm_acknowledge_seconds",
                                       "How long an alarm sounded before it was acknowledged.",
                                       {2, 5, 10, 20, 30, 60, 120, 300, 900})),
      dropped(NewCounters(*registry, "store_dropped_total",
                          "Batches of signal and journal entries not stored, by reason.")),
      beds(NewGauges(*registry, "beds", "This processor's beds, by status.")),
      alarms_active(NewGauges(*registry, "alarms_active", "Alarms not yet cleared, by kind.")),
      calls(NewGauges(*registry, "ingest_calls", "Edges' open calls, live or backlog.")),
      subscribers(NewGauge(*registry, "subscribers", "Open subscriptions.")),
      subscribers_dropped(NewCounter(*registry, "subscribers_dropped_total",
                                     "Subscriptions ended for falling behind.")),
      pleth_dropped(NewCounter(*registry, "pleth_dropped_total",
                               "Pieces of pleth wave that slow subscribers missed.")),
      database_up(NewGauge(*registry, "database_up", "1 while PostgreSQL answers.")),
      store_lag(NewGauge(*registry, "store_lag_seconds",
                         "How long the oldest unstored batch of signal has waited.")),
      store_queue_bytes(NewGauge(*registry, "store_queue_bytes", "Signal waiting to be stored.")),
      journal_pending(NewGauge(*registry, "journal_pending_entries",
                               "Alarm events and other changes not yet in PostgreSQL.")),
      certificate_expiry(NewGauge(*registry, "certificate_expiry_timestamp_seconds",
                                  "When the certificate runs out; +Inf under --insecure.")),
      clock_skew(NewGauge(*registry, "clock_skew_seconds",
                          "How far the system clock is ahead of the one that labels readings.")) {
  // A series that starts at zero lets a rate see its first event.
  for (int kind = 1; kind <= v1::AlarmKind_MAX; ++kind) {
    alarms_raised.Add({{"kind", wire::Spell(static_cast<v1::AlarmKind>(kind))}});
  }
  for (const char* reason : {"queue_full", "journal_full", "refused", "expired", "other_edge"}) {
    CountDropped(reason, 0);
  }
  calls_refused.Add({{"code", "INVALID_ARGUMENT"}});
}

void Metrics::CountDropped(const std::string& reason, double count) {
  dropped.Add({{"reason", reason}}).Increment(count);
}

}  // namespace oxiward::processor
