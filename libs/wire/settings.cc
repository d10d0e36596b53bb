#include "libs/wire/settings.h"

#include <algorithm>
#include <charconv>
#include <limits>

namespace oxiward::wire {
namespace {

int Saturate(uint32_t value) {
  return static_cast<int>(std::min<uint32_t>(value, std::numeric_limits<int>::max()));
}

// The double that was meant by a float: 0.02f gives 0.02, where a cast gives 0.0199999996.
double Widen(float value) {
  char text[32];
  double wide = value;
  std::from_chars(text, std::to_chars(text, text + sizeof(text), value).ptr, wide);
  return wide;
}

}  // namespace

v1::Settings ToProto(const alarms::Settings& settings) {
  v1::Settings proto;
  proto.set_profile(static_cast<v1::Profile>(settings.profile));
  proto.set_desaturation_limit(settings.desaturation_limit_pct);
  proto.set_spo2_low_limit(settings.spo2_low_limit_pct);
  proto.set_spo2_high_limit(settings.spo2_high_limit_pct);
  proto.set_pulse_low_limit(settings.pulse_low_limit_bpm);
  proto.set_pulse_high_limit(settings.pulse_high_limit_bpm);
  proto.set_desaturation_delay_s(settings.desaturation_delay_s);
  proto.set_spo2_delay_s(settings.spo2_delay_s);
  proto.set_pulse_delay_s(settings.pulse_delay_s);
  proto.set_depth_time(settings.depth_time);
  proto.set_dips_per_hour(settings.dips_per_hour);
  const oximetry::Options& options = settings.oximetry;
  proto.set_averaging_s(options.averaging_s);
  proto.set_sensitivity(options.sensitivity == oximetry::Sensitivity::kHigh
                            ? v1::SENSITIVITY_HIGH
                            : v1::SENSITIVITY_NORMAL);
  proto.set_normal_floor(static_cast<float>(options.normal_floor_pct));
  proto.set_high_floor(static_cast<float>(options.high_floor_pct));
  return proto;
}

absl::StatusOr<alarms::Settings> Apply(const v1::Settings& change, const alarms::Settings& base) {
  alarms::Settings next = base;
  if (change.has_profile()) {
    if (change.profile() == v1::PROFILE_UNSPECIFIED || !v1::Profile_IsValid(change.profile())) {
      return absl::InvalidArgumentError("profile must be adult, paediatric or neonatal");
    }
    const auto profile = static_cast<alarms::Profile>(change.profile());
    if (profile != base.profile) next = alarms::DefaultSettings(profile);
  }
  if (change.has_desaturation_limit()) next.desaturation_limit_pct = change.desaturation_limit();
  if (change.has_spo2_low_limit()) next.spo2_low_limit_pct = change.spo2_low_limit();
  if (change.has_spo2_high_limit()) next.spo2_high_limit_pct = change.spo2_high_limit();
  if (change.has_pulse_low_limit()) next.pulse_low_limit_bpm = change.pulse_low_limit();
  if (change.has_pulse_high_limit()) next.pulse_high_limit_bpm = change.pulse_high_limit();
  if (change.has_desaturation_delay_s()) {
    next.desaturation_delay_s = Saturate(change.desaturation_delay_s());
  }
  if (change.has_spo2_delay_s()) next.spo2_delay_s = Saturate(change.spo2_delay_s());
  if (change.has_pulse_delay_s()) next.pulse_delay_s = Saturate(change.pulse_delay_s());
  if (change.has_depth_time()) next.depth_time = Saturate(change.depth_time());
  if (change.has_dips_per_hour()) next.dips_per_hour = Saturate(change.dips_per_hour());

  oximetry::Options& options = next.oximetry;
  if (change.has_averaging_s()) options.averaging_s = Saturate(change.averaging_s());
  if (change.has_normal_floor()) options.normal_floor_pct = Widen(change.normal_floor());
  if (change.has_high_floor()) options.high_floor_pct = Widen(change.high_floor());
  if (change.has_sensitivity()) {
    const bool high = change.sensitivity() == v1::SENSITIVITY_HIGH;
    if (!high && change.sensitivity() != v1::SENSITIVITY_NORMAL) {
      return absl::InvalidArgumentError("sensitivity must be normal or high");
    }
    options.sensitivity = high ? oximetry::Sensitivity::kHigh : oximetry::Sensitivity::kNormal;
  }
  if (absl::Status status = alarms::Check(next); !status.ok()) return status;
  return next;
}

}  // namespace oxiward::wire
