#include "edge-agent/local/local_readings.h"

#include <cmath>
#include <utility>

#include "libs/sensor/record.h"
#include "libs/wire/block.h"
#include "libs/wire/reading.h"

namespace oxiward::edge {
namespace {

// After a swap during an outage, the processor's version is of the sensor that has gone.
bool Completes(const v1::SensorRecord& completed, const v1::SensorRecord& own) {
  if (completed.model() != own.model() || completed.serial_number() != own.serial_number() ||
      completed.coding_resistor_ohms() != own.coding_resistor_ohms() ||
      sensor::ChannelNames(completed) != sensor::ChannelNames(own)) {
    return false;
  }
  const absl::StatusOr<sensor::Prepared> alone = sensor::Prepare(own);
  return !alone.ok() || !alone->no_curve.ok() ||
         (completed.calibration().SerializeAsString() == own.calibration().SerializeAsString() &&
          completed.full_scale() == own.full_scale());
}

oximetry::Reading FaultyReading(int64_t second, oximetry::Reason reason) {
  return {.second = second, .status = oximetry::Status::kSensorFault, .reason = reason};
}

}  // namespace

void LocalReadings::Configure(const oximetry::Options& options, const v1::SensorRecord& completed) {
  if (std::exchange(options_, options) != options && pipeline_) pipeline_->SetOptions(options);
  if (completed.SerializeAsString() == completed_.SerializeAsString()) return;
  completed_ = completed;
  if (own_) Prepare(/*same_sensor=*/true);
}

void LocalReadings::Prepare(bool same_sensor) {
  absl::StatusOr<sensor::Prepared> prepared =
      sensor::Prepare(Completes(completed_, *own_) ? completed_ : *own_);
  if (!prepared.ok()) {
    pipeline_.reset();
    return;
  }
  if (pipeline_ && same_sensor && prepared->record.full_scale() == in_use_.full_scale()) {
    pipeline_->SetSensor(std::move(prepared->sensor));
  } else {
    auto pipeline = oximetry::Pipeline::Create(std::move(prepared->sensor), rate_hz_, options_);
    pipeline_.reset();
    if (pipeline.ok()) pipeline_ = *std::move(pipeline);
  }
  in_use_ = std::move(prepared->record);
}

std::span<const oximetry::Reading> LocalReadings::Push(const Entry& entry) {
  if (std::exchange(own_, entry.record) != entry.record) Prepare(/*same_sensor=*/false);
  readings_.clear();
  if (pipeline_ && wire::UnpackBlock(entry.block, in_use_, rate_hz_, samples_).ok()) {
    pipeline_->Push(samples_, readings_);
  } else {
    // With no usable record there is still a reading each second, to say so.
    const auto second = [this](int64_t index) {
      return static_cast<int64_t>(std::floor(static_cast<double>(index) / rate_hz_));
    };
    if (second(entry.end_index()) > second(entry.first_index())) {
      readings_ = {FaultyReading(second(entry.end_index()), oximetry::Reason::kNoCalibration)};
    }
  }
  if (entry.block.fault() != v1::REASON_UNSPECIFIED) {
    for (oximetry::Reading& reading : readings_) {
      reading = FaultyReading(reading.second, wire::FromProto(entry.block.fault()));
    }
  }
  return readings_;
}

}  // namespace oxiward::edge
