#ifndef OXIWARD_GATEWAY_WARD_SOURCES_H_
#define OXIWARD_GATEWAY_WARD_SOURCES_H_

#include <absl/time/time.h>

#include "libs/wire/time.h"
#include "oxiward/v1/station.pb.h"

namespace oxiward::gateway {

// Where the reading of this time came from. Unspecified if no sensor's use is on record.
inline v1::Source SourceAt(const v1::ListSensorsResponse& sensors, absl::Time time) {
  v1::Source source = sensors.uses().empty() ? v1::SOURCE_UNSPECIFIED : sensors.uses(0).source();
  for (const auto& use : sensors.uses()) {
    if (wire::FromProto(use.start()) <= time) source = use.source();
  }
  return source;
}

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_WARD_SOURCES_H_
