// Links: oxiward_sensor

#include <google/protobuf/stubs/logging.h>

#include "libs/sensor/compact_message.h"
#include "libs/sensor/eeprom.h"
#include "libs/sensor/files.h"
#include "libs/sensor/record.h"
#include "tests/fuzz/support.h"

namespace oxiward::fuzz {
namespace {

void Use(const v1::SensorRecord& record, const v1::SensorModel* entry) {
  const absl::StatusOr<sensor::Prepared> prepared = sensor::Prepare(record, entry);
  if (!prepared.ok()) return;
  const auto& curve = prepared->sensor.spo2_from_r;
  Require(prepared->no_curve.ok() == static_cast<bool>(curve), "a missing curve has its reason");
  for (int step = -1; curve && step < 60; ++step) {
    Require(curve(step * 0.2) >= 0 && curve(step * 0.2) <= 100, "SpO2 is a percentage");
  }
  Require(sensor::ParseRecord(sensor::ToJson(record)).ok(), "what is saved loads");
  if (const absl::StatusOr<std::string> image = sensor::PackEeprom(record); image.ok()) {
    Require(sensor::ParseRecord(*image).ok(), "what is packed unpacks");
  }
}

}  // namespace
}  // namespace oxiward::fuzz

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace sensor = oxiward::sensor;
  const google::protobuf::LogSilencer silencer;
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  if (const auto record = sensor::ParseRecord(bytes); record.ok())
    oxiward::fuzz::Use(*record, nullptr);
  // The search would never find an image's CRC, so its body is tried alone.
  if (oxiward::v1::SensorRecord record; sensor::DecodeCompact(bytes, record)) {
    oxiward::fuzz::Use(record, nullptr);
  }
  const auto catalogue = sensor::ParseCatalogue(bytes);
  for (int i = 0; catalogue.ok() && i < catalogue->models_size(); ++i) {
    oxiward::v1::SensorRecord partial;
    partial.set_coding_resistor_ohms(7200);
    partial.mutable_calibration()->add_pieces();
    oxiward::fuzz::Use(partial, &catalogue->models(i));
  }
  return 0;
}
