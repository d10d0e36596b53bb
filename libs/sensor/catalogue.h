#ifndef OXIWARD_LIBS_SENSOR_CATALOGUE_H_
#define OXIWARD_LIBS_SENSOR_CATALOGUE_H_

#include <string_view>

#include <absl/status/status.h>

#include "oxiward/v1/sensor.pb.h"

namespace oxiward::sensor {

// Refuses an entry with no model name, malformed defaults, or bins that overlap or have no whole
// curve. The message names the model and the bin.
absl::Status Validate(const v1::SensorModel& entry);
// As above for each entry, and refuses two entries for one model.
absl::Status Validate(const v1::SensorCatalogue& catalogue);

// Null if there is no entry. The result points into `catalogue`.
const v1::SensorModel* FindModel(const v1::SensorCatalogue& catalogue, std::string_view model);

// `record`, with what it leaves out taken from `entry`, which may be null. What the record says
// always wins, and a serial number, an expiry and a coding resistor are never taken.
v1::SensorRecord Complete(const v1::SensorRecord& record, const v1::SensorModel* entry);

}  // namespace oxiward::sensor

#endif  // OXIWARD_LIBS_SENSOR_CATALOGUE_H_
