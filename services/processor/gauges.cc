#include "services/processor/gauges.h"

#include <absl/synchronization/mutex.h>

#include "libs/wire/names.h"

namespace oxiward::processor {

void MeasureFeed(const feed::Feed& feed, Metrics& metrics) {
  // Two scrapes at once would each add the same difference to a counter.
  static absl::Mutex one_at_a_time(absl::kConstInit);
  absl::MutexLock lock(&one_at_a_time);

  const feed::Feed::Counts counts = feed.counts();
  metrics.subscribers.Set(static_cast<double>(counts.subscribers));
  const auto catch_up = [](Metrics::Counter& counter, uint64_t total) {
    counter.Increment(static_cast<double>(total) - counter.Value());
  };
  catch_up(metrics.subscribers_dropped, counts.subscribers_dropped);
  catch_up(metrics.pleth_dropped, counts.pleth_dropped);

  const feed::Feed::Census census = feed.census();
  const auto count_in = [](const auto& counted, auto key) {
    return counted.contains(key) ? counted.at(key) : 0;
  };
  for (int i = 1; i <= v1::ReadingStatus_MAX; ++i) {
    const auto status = static_cast<v1::ReadingStatus>(i);
    metrics.beds.Add({{"status", wire::Spell(status)}}).Set(count_in(census.monitored, status));
  }
  for (const v1::Monitoring rest : {v1::MONITORING_IDLE, v1::MONITORING_STANDBY}) {
    metrics.beds.Add({{"status", wire::Spell(rest)}}).Set(count_in(census.resting, rest));
  }
  for (int i = 1; i <= v1::AlarmKind_MAX; ++i) {
    const auto kind = static_cast<v1::AlarmKind>(i);
    metrics.alarms_active.Add({{"kind", wire::Spell(kind)}}).Set(count_in(census.alarms, kind));
  }
}

}  // namespace oxiward::processor
