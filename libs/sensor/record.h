#ifndef OXIWARD_LIBS_SENSOR_RECORD_H_
#define OXIWARD_LIBS_SENSOR_RECORD_H_

#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "libs/oximetry/sensor.h"
#include "oxiward/v1/sensor.pb.h"

namespace oxiward::sensor {

// A record made ready for the pipeline.
struct Prepared {
  // With whatever the catalogue supplied. This is the record that readings are traced to.
  v1::SensorRecord record;
  oximetry::Sensor sensor;
  // Why `sensor.spo2_from_r` is empty, if it is. Such a sensor may stream: it gives no SpO2 and
  // raises sensor_fault until the catalogue supplies what is missing.
  absl::Status no_curve;
};

// Completes `record` from the catalogue's `entry` for its model, which may be null, and converts
// it. An error (InvalidArgument, naming the field or piece) means that the record is malformed and
// must be refused. A curve that is absent or partial, or that does not fit together with the
// catalogue's, is not an error: see Prepared::no_curve.
absl::StatusOr<Prepared> Prepare(const v1::SensorRecord& record,
                                 const v1::SensorModel* entry = nullptr);

// Checks all that `record` holds, and lets it be silent on anything that a catalogue can supply.
absl::Status CheckPartial(const v1::SensorRecord& record);

// False for a record with no expiry.
bool IsExpired(const v1::SensorRecord& record, absl::Time now);

// In the record's order.
std::vector<std::string> ChannelNames(const v1::SensorRecord& record);

}  // namespace oxiward::sensor

#endif  // OXIWARD_LIBS_SENSOR_RECORD_H_
