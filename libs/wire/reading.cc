#include "libs/wire/reading.h"

#include <algorithm>

namespace oxiward::wire {

v1::Reading ToProto(const oximetry::Reading& reading, absl::Time origin) {
  v1::Reading proto;
  proto.mutable_time()->set_seconds(absl::ToUnixSeconds(origin) + reading.second);
  proto.set_status(static_cast<v1::ReadingStatus>(reading.status));
  proto.set_reason(static_cast<v1::Reason>(reading.reason));
  if (reading.spo2_pct) proto.set_spo2(*reading.spo2_pct);
  if (reading.pulse_rate_bpm) proto.set_pulse_rate(*reading.pulse_rate_bpm);
  if (reading.perfusion_index_pct) proto.set_perfusion_index(*reading.perfusion_index_pct);
  proto.set_quality(reading.quality);
  return proto;
}

oximetry::Reading FromProto(const v1::Reading& reading) {
  const bool measured =
      reading.status() >= v1::READING_STATUS_OK && reading.status() < v1::READING_STATUS_NO_DATA;
  oximetry::Reading plain{.second = reading.time().seconds(),
                          .quality = static_cast<uint8_t>(std::min(reading.quality(), 100U)),
                          .status = measured ? static_cast<oximetry::Status>(reading.status())
                                             : oximetry::Status::kNoData,
                          .reason = FromProto(reading.reason())};
  if (reading.has_spo2()) plain.spo2_pct = reading.spo2();
  if (reading.has_pulse_rate()) plain.pulse_rate_bpm = reading.pulse_rate();
  if (reading.has_perfusion_index()) plain.perfusion_index_pct = reading.perfusion_index();
  return plain;
}

oximetry::Reason FromProto(v1::Reason reason) {
  return v1::Reason_IsValid(reason) ? static_cast<oximetry::Reason>(reason)
                                    : oximetry::Reason::kNone;
}

v1::Reading OfflineReading(absl::Time now) {
  v1::Reading reading;
  reading.mutable_time()->set_seconds(absl::ToUnixSeconds(now));
  reading.set_status(v1::READING_STATUS_OFFLINE);
  return reading;
}

}  // namespace oxiward::wire
