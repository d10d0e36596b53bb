#include "libs/oximetry/judge.h"

#include <algorithm>
#include <cmath>

#include "libs/oximetry/canceller.h"
#include "libs/oximetry/dsp.h"
#include "libs/oximetry/pipeline.h"
#include "libs/oximetry/ratio_spaces.h"

namespace oxiward::oximetry {
namespace {

// Fully saturated blood gives about 0.4, and blood with no oxygen about 4.
constexpr float kLeastBloodR = 0.2F;
constexpr float kMostBloodR = 4;
// Noise can fall in the on space by chance, but is not the same in two channels.
constexpr float kColouredCorrelation = 0.9F;
constexpr float kBlockS = kBlockSamples / kWorkingRateHz;

float RoundTo(float value, float steps_per_unit) {
  return std::round(value * steps_per_unit) / steps_per_unit;
}

Reading Withheld(Status status, Reason reason) { return {.status = status, .reason = reason}; }

Reading ReadVitals(const std::optional<Vitals>& vitals, const Observation& seen,
                   const Sensor& sensor) {
  if (!sensor.spo2_from_r) return Withheld(Status::kSensorFault, Reason::kNoCalibration);
  if (!vitals) {
    return Withheld(Status::kPoorSignal,
                    seen.kept_share < kStillShare ? Reason::kMotion : Reason::kLowPerfusion);
  }
  if (!(vitals->r >= kLeastBloodR && vitals->r <= kMostBloodR)) {
    return Withheld(Status::kPoorSignal, Reason::kImplausibleRatio);
  }
  const double spo2 = sensor.spo2_from_r(vitals->r);
  if (!std::isfinite(spo2)) return Withheld(Status::kSensorFault, Reason::kNoCalibration);
  return {.spo2_pct = RoundTo(std::clamp(spo2, 0.0, 100.0), 10),
          .pulse_rate_bpm = RoundTo(vitals->rate_bpm, 10),
          .perfusion_index_pct = RoundTo(vitals->size_pct, 100),
          .status = Status::kOk};
}

uint8_t QualityOf(const Observation& seen) {
  // Cancelled motion still costs accuracy: up to half the quality.
  const float stillness = 0.5F + 0.5F * std::clamp(seen.kept_share, 0.0F, 1.0F);
  return std::lround(100 * stillness * PulseQuality(seen.pulse, seen.correlation, seen.r));
}

}  // namespace

Reading Judge::Conclude(FrontEnd& front_end, const Sensor& sensor, const Options& options,
                        Evidence* evidence) {
  Findings findings = {.light = front_end.EndSecond()};
  findings.shift = shifts_.Update(findings.light);
  if (findings.shift == Shift::kUpheaval) front_end.ClearWindow();
  const Observation seen = Observe(front_end, findings.light);
  findings.grade = seen.grade;
  findings.pulse_size_pct = seen.pulse.size_pct;
  ApplyRule(front_end, seen.pulse, sensor, options, findings);
  if (sensor.spaces && front_end.has_window()) {
    findings.space = Locate(*sensor.spaces, front_end.ModulationPct());
    if (findings.space == Space::kOn && seen.correlation < kColouredCorrelation) {
      findings.space = Space::kDoubtful;
    }
  }

  const Verdict verdict = contact_.Update(findings);
  const bool has_pulse = verdict.status == Status::kOk;
  if (verdict.status == Status::kProbeOff) tracker_ = {};
  if (has_pulse && contact_.pulse_is_fresh()) {
    tracker_.Accept(front_end.window(), seen);
  } else {
    tracker_.Skip();
  }
  const auto vitals = has_pulse ? tracker_.Average(options.averaging_s) : std::nullopt;
  Reading reading =
      has_pulse ? ReadVitals(vitals, seen, sensor) : Withheld(verdict.status, verdict.reason);
  if (verdict.status != Status::kProbeOff) reading.quality = QualityOf(seen);

  if (evidence != nullptr && front_end.has_window() && front_end.strength().ready()) {
    *evidence = {.measured = true,
                 .signal_strength_pct = findings.strength_pct,
                 .pulse_rate_density = seen.pulse.density,
                 .energy_ratio = front_end.strength().EnergyRatio(seen.pulse.rate_bpm),
                 .skew = seen.pulse.skew,
                 .correlation = seen.correlation,
                 .modulation_pct = front_end.ModulationPct()};
    if (vitals) evidence->r = vitals->r;
  }
  return reading;
}

void Judge::Interrupt() {
  shifts_ = {};
  fuse_ = {};
  tracker_ = {};
  contact_.Interrupt();
}

Observation Judge::Observe(const FrontEnd& front_end, const Light& light) const {
  if (!front_end.has_window()) return {};
  Window window = front_end.window();
  // A pulse in the sound channel tells a faulty sensor on a patient from one that is off.
  if (light.ir.faulty()) {
    window.ir = window.red;
  } else if (light.red.faulty()) {
    window.red = window.ir;
  }
  return tracker_.Observe(window);
}

void Judge::ApplyRule(FrontEnd& front_end, const Pulse& pulse, const Sensor& sensor,
                      const Options& options, Findings& findings) {
  for (size_t blocks = front_end.TakeBlocks(); blocks > 0; --blocks) {
    fuse_.OnBlock(pulse.accepted > 0 && pulse.quiet_s < kBlockS);
  }
  const StrengthMeter& meter = front_end.strength();
  if (!meter.ready()) return;
  Strengths strengths = meter.Measure();
  SignalQuality quality = {.pulse_rate_density = pulse.density,
                           .pulse_rate_bpm = pulse.rate_bpm,
                           .timed_out = fuse_.timed_out()};
  if (quality.timed_out && IsPoorStrength(strengths, pulse.density, options.sensitivity)) {
    quality.energy_ratio = meter.EnergyRatio(pulse.rate_bpm);
  }
  const float floor_pct = StrengthFloorPct(options, sensor.gain_corner, findings.light.ir_gain);
  findings.rule = ApplyProbeOffRule(strengths, quality, floor_pct, options.sensitivity);
  findings.strength_pct = Quantile(strengths, 0.5F);
}

}  // namespace oxiward::oximetry
