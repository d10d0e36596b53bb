#ifndef OXIWARD_LIBS_SENSOR_FILES_H_
#define OXIWARD_LIBS_SENSOR_FILES_H_

#include <filesystem>
#include <string>
#include <string_view>

#include <absl/status/statusor.h>

#include "oxiward/v1/sensor.pb.h"

namespace oxiward::sensor {

// Takes JSON (UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark) or an EEPROM
// image. The result has passed CheckPartial. An unknown JSON field is refused: it is likely a typo.
absl::StatusOr<v1::SensorRecord> ParseRecord(std::string_view bytes);
// Takes JSON, likewise. The result has passed Validate.
absl::StatusOr<v1::SensorCatalogue> ParseCatalogue(std::string_view bytes);

// As above, with the path in each error.
absl::StatusOr<v1::SensorRecord> LoadRecord(const std::filesystem::path& path);
absl::StatusOr<v1::SensorCatalogue> LoadCatalogue(const std::filesystem::path& path);

// Indented, with the field names of sensor.proto.
std::string ToJson(const v1::SensorRecord& record);
std::string ToJson(const v1::SensorCatalogue& catalogue);

}  // namespace oxiward::sensor

#endif  // OXIWARD_LIBS_SENSOR_FILES_H_
