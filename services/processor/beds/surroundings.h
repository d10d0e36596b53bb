#ifndef OXIWARD_SERVICES_PROCESSOR_BEDS_SURROUNDINGS_H_
#define OXIWARD_SERVICES_PROCESSOR_BEDS_SURROUNDINGS_H_

#include <functional>
#include <string>

#include <absl/time/time.h>

#include "libs/alarms/alarm.h"
#include "libs/feed/feed.h"
#include "libs/runtime/clock.h"
#include "services/processor/metrics.h"
#include "services/processor/store/journal.h"

namespace oxiward::processor {

// What every part of a ward reports to, and its clocks. None of it waits for a disk or a database.
struct Surroundings {
  feed::Feed& feed;
  Journal& journal;
  Metrics& metrics;
  std::string processor_name;

  std::function<alarms::Moment()> monotonic_now = runtime::MonotonicNow;
  std::function<absl::Time()> wall_now = runtime::WardNow;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_BEDS_SURROUNDINGS_H_
