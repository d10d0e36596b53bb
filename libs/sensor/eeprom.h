#ifndef OXIWARD_LIBS_SENSOR_EEPROM_H_
#define OXIWARD_LIBS_SENSOR_EEPROM_H_

#include <string>
#include <string_view>

#include <absl/status/statusor.h>

#include "oxiward/v1/sensor.pb.h"

namespace oxiward::sensor {

// The compact form of a record, for the memory in a sensor's plug. docs/sensors.md has the layout.

// The curve's numbers are kept to this many significant digits, and all else exactly.
inline constexpr int kEepromCurveDigits = 7;

// Refuses what CheckPartial refuses.
absl::StatusOr<std::string> PackEeprom(const v1::SensorRecord& record);

// Ignores whatever follows the image, as in a dump of the whole memory. The result has passed its
// CRC and CheckPartial.
absl::StatusOr<v1::SensorRecord> UnpackEeprom(std::string_view image);

// Whether `bytes` start like an image or like a blank memory, as opposed to text.
bool LooksLikeEeprom(std::string_view bytes);

}  // namespace oxiward::sensor

#endif  // OXIWARD_LIBS_SENSOR_EEPROM_H_
