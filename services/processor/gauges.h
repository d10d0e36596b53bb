#ifndef OXIWARD_SERVICES_PROCESSOR_GAUGES_H_
#define OXIWARD_SERVICES_PROCESSOR_GAUGES_H_

#include "libs/feed/feed.h"
#include "services/processor/metrics.h"

namespace oxiward::processor {

// Sets the metrics that describe the feed's beds, alarms and subscribers. Thread-safe.
void MeasureFeed(const feed::Feed& feed, Metrics& metrics);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_GAUGES_H_
