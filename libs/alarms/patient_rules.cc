#include "libs/alarms/patient_rules.h"

#include <algorithm>
#include <cmath>

#include "libs/alarms/lifecycle.h"

namespace oxiward::alarms {
namespace {

// About the accuracy of each measurement: a smaller recovery may be noise.
constexpr float kSpo2MarginPct = 2;
constexpr float kPulseMarginBpm = 3;
// A further change that is well beyond noise, and so is news to whoever acknowledged the alarm.
constexpr float kSpo2WorsePct = 5;
constexpr float kPulseFallWorseBpm = 10;
constexpr float kPulseRiseWorseBpm = 20;

constexpr int kHourS = 3600;
constexpr float kUnder = -1;
constexpr float kOver = 1;

}  // namespace

std::optional<Vitals> VitalsOf(const oximetry::Reading& reading, int64_t second) {
  const Vitals vitals = {second, reading.spo2_pct.value_or(NAN),
                         reading.pulse_rate_bpm.value_or(NAN)};
  const bool good = reading.status == oximetry::Status::kOk && std::isfinite(vitals.spo2_pct) &&
                    std::isfinite(vitals.pulse_rate_bpm);
  return good ? std::optional(vitals) : std::nullopt;
}

struct PatientRules::Limit {
  Kind kind;
  float value;
  float side;  // kUnder or kOver.
  float limit;
  LimitRule rule;
  float worse_by;

  // How far `a` is to the bad side of `b`.
  float Past(float a, float b) const { return side * (a - b); }
};

std::array<PatientRules::Limit, 5> PatientRules::LimitsOf(const Vitals& vitals,
                                                          const Settings& settings) {
  const LimitRule desaturation = {.delay_s = settings.desaturation_delay_s,
                                  .margin = kSpo2MarginPct};
  const LimitRule spo2 = {settings.spo2_delay_s, settings.depth_time, kSpo2MarginPct};
  const LimitRule pulse = {.delay_s = settings.pulse_delay_s, .margin = kPulseMarginBpm};
  const float pct = vitals.spo2_pct;
  const float bpm = vitals.pulse_rate_bpm;
  return std::to_array<Limit>({
      {Kind::kDesaturation, pct, kUnder, settings.desaturation_limit_pct, desaturation,
       kSpo2WorsePct},
      {Kind::kSpo2Low, pct, kUnder, settings.spo2_low_limit_pct, spo2, kSpo2WorsePct},
      {Kind::kSpo2High, pct, kOver, settings.spo2_high_limit_pct, spo2, kSpo2WorsePct},
      {Kind::kPulseLow, bpm, kUnder, settings.pulse_low_limit_bpm, pulse, kPulseFallWorseBpm},
      {Kind::kPulseHigh, bpm, kOver, settings.pulse_high_limit_bpm, pulse, kPulseRiseWorseBpm},
  });
}

void PatientRules::Judge(const Vitals& vitals, const Settings& settings, Board& board, Moment now,
                         Events& events) {
  for (const Limit& limit : LimitsOf(vitals, settings)) {
    JudgeLimit(limit, vitals.second, board, now, events);
  }
  JudgeDips(vitals, settings.dips_per_hour, board, now, events);
}

void PatientRules::Prime(const Vitals& vitals, const Settings& settings) {
  for (const Limit& limit : LimitsOf(vitals, settings)) {
    if (limit.limit == 0) continue;
    limits_[IndexOf(limit.kind)].watch.Add(limit.rule, vitals.second,
                                           limit.Past(limit.value, limit.limit));
  }
}

void PatientRules::JudgeLimit(const Limit& limit, int64_t second, Board& board, Moment now,
                              Events& events) {
  Watched& watched = limits_[IndexOf(limit.kind)];
  if (limit.limit == 0) {
    watched = {};
    board.Apply(limit.kind, End, now, events);
    return;
  }
  const float depth = limit.Past(limit.value, limit.limit);
  const Verdict verdict = watched.watch.Add(limit.rule, second, depth);
  if (verdict == Verdict::kOver) board.Apply(limit.kind, End, now, events);
  if (depth <= 0 || (verdict != Verdict::kAlarm && !board.Holds(limit.kind))) return;

  const Alarm* alarm = board.Find(limit.kind);
  float worst = alarm != nullptr ? alarm->value.value_or(limit.value) : limit.value;
  if (limit.Past(limit.value, worst) > 0) worst = limit.value;
  board.Assert(limit.kind, {.value = worst, .limit = limit.limit}, now, events);

  const bool paused = board.Find(limit.kind)->state == State::kAcknowledged;
  if (paused && watched.heard && limit.Past(limit.value, *watched.heard) < limit.worse_by) return;
  if (watched.heard) board.Apply(limit.kind, SoundAgain, now, events);
  watched.heard = limit.value;
}

void PatientRules::JudgeDips(const Vitals& vitals, int dips_per_hour, Board& board, Moment now,
                             Events& events) {
  if (dips_.Add(vitals.second, vitals.spo2_pct)) dip_starts_.Add(vitals.second);
  const int count = dips_per_hour > 0 ? dip_starts_.CountAfter(vitals.second - kHourS) : 0;
  if (count == 0 || count < dips_per_hour) {
    board.Apply(Kind::kRepeatedDips, End, now, events);
    return;
  }
  const Alarm* alarm = board.Find(Kind::kRepeatedDips);
  const float most = std::max<float>(count, alarm != nullptr ? alarm->value.value_or(0) : 0);
  board.Assert(Kind::kRepeatedDips, {.value = most, .limit = dips_per_hour}, now, events);
}

void PatientRules::Adopt(const Alarm& alarm, int64_t second) {
  if (IndexOf(alarm.kind) < limits_.size()) limits_[IndexOf(alarm.kind)] = {.heard = alarm.value};
  if (alarm.kind != Kind::kRepeatedDips) return;
  // When the dips were is not known, so take the case that keeps the alarm longest.
  const float dips = std::clamp<float>(alarm.limit.value_or(0), 0, kMaxDipsPerHour);
  for (int i = 0; i < static_cast<int>(dips); ++i) dip_starts_.Add(second);
}

}  // namespace oxiward::alarms
