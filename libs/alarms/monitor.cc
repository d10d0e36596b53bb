#include "libs/alarms/monitor.h"

#include <algorithm>

#include "libs/alarms/lifecycle.h"

namespace oxiward::alarms {
namespace {

// One good reading among bad ones may be luck. This many in a row show that the signal is back.
constexpr int kSteadyReadings = 3;
constexpr int kPoorSignalMediumS = 60;
// Readings come a little unevenly, so the clock stands in for their count only this much later.
constexpr absl::Duration kReadingsLate = absl::Seconds(2);

bool ExplainsNoNumbers(Kind kind) {
  return kind == Kind::kPulseLost || kind == Kind::kProbeOff || kind == Kind::kSensorFault ||
         kind == Kind::kBedOffline;
}

}  // namespace

void Monitor::OnBlock(Moment now, Events& events) {
  NoteBlock(now, events);
  if (!Holds(Kind::kBedOffline)) return;
  // The next reading ends the alarm, so that no moment is left with neither numbers nor an alarm.
  // If blocks flow and no reading comes, the trouble is no longer the link.
  if (!signal_.back_since) signal_.back_since = now;
  if (now - *signal_.back_since < kReadingsLate) return;
  board_.Apply(Kind::kBedOffline, End, now, events);
  JudgePoorSignal(now, events);
}

void Monitor::OnReading(const oximetry::Reading& reading, Moment now, Events& events) {
  using oximetry::Status;
  NoteBlock(now, events);
  reading_.Set(reading, now);
  if (standby_until_) return;

  ++signal_.second;
  const std::optional<Vitals> vitals = VitalsOf(reading, signal_.second);
  signal_.good_run = vitals ? signal_.good_run + 1 : 0;
  signal_.withheld_run = vitals ? 0 : signal_.withheld_run + 1;
  if (vitals) {
    signal_.last_good = now;
    patient_.Judge(*vitals, settings_, board_, now, events);
  } else {
    signal_.reason = reading.reason;
  }

  if (reading.status == Status::kPulseLost) board_.Assert(Kind::kPulseLost, {}, now, events);
  if (signal_.good_run >= kSteadyReadings) board_.Apply(Kind::kPulseLost, End, now, events);
  JudgeSensor(Kind::kProbeOff, reading.status == Status::kProbeOff, signal_.since_probe_off,
              reading, now, events);
  JudgeSensor(Kind::kSensorFault, reading.status == Status::kSensorFault,
              signal_.since_sensor_fault, reading, now, events);
  board_.Apply(Kind::kBedOffline, End, now, events);
  JudgePoorSignal(now, events);
}

void Monitor::Prime(const oximetry::Reading& reading) {
  if (monitoring() != Monitoring::kActive) return;
  if (const auto vitals = VitalsOf(reading, ++signal_.second)) patient_.Prime(*vitals, settings_);
}

void Monitor::Tick(Moment now, Events& events) {
  EndStandbyIfDue(now, events);
  if (monitoring() == Monitoring::kActive) {
    if (now - signal_.last_block >= kSilenceLimit) {
      board_.Assert(Kind::kBedOffline, {}, now, events);
      signal_.back_since.reset();
    }
    JudgePoorSignal(now, events);
  }
  JudgeSystemFault(now, events);
  for (const KindRow& row : kKinds) board_.Apply(row.kind, alarms::Tick, now, events);
}

bool Monitor::Acknowledge(Kind kind, Moment now, Events& events) {
  return board_.Apply(kind, alarms::Acknowledge, now, events);
}

void Monitor::SetSettings(const Settings& settings, Moment now, Events& events) {
  settings_ = settings;
  if (settings.spo2_high_limit_pct == 0) board_.Apply(Kind::kSpo2High, End, now, events);
  if (settings.dips_per_hour == 0) board_.Apply(Kind::kRepeatedDips, End, now, events);
}

void Monitor::SetSystemFault(bool faulty, Moment now, Events& events) {
  system_fault_ = faulty;
  JudgeSystemFault(now, events);
}

void Monitor::Admit(Moment now, Events& events) {
  Resume(now, events);
  StartMonitoring(now);
}

void Monitor::Standby(absl::Duration duration, Moment now, Events& events) {
  if (duration <= absl::ZeroDuration()) {
    Resume(now, events);
    return;
  }
  ClearAll(now, events);
  standby_until_ = now + std::min(duration, kMaxStandby);
}

void Monitor::Resume(Moment now, Events& events) {
  if (!standby_until_) return;
  standby_until_.reset();
  StartAfresh(now);
  JudgeSystemFault(now, events);
}

void Monitor::Discharge(Moment now, Events& events) {
  ClearAll(now, events);
  *this = Monitor();
}

void Monitor::Restore(std::span<const Alarm> alarms, bool monitored, absl::Duration standby_left,
                      Moment now) {
  *this = Monitor(settings_);
  if (monitored) StartMonitoring(now);
  for (const Alarm& alarm : alarms) Adopt(alarm, now);
  // An alarm that is not cleared outranks a standby, which would have cleared it had it been later.
  if (standby_left > absl::ZeroDuration() && Active().empty()) {
    standby_until_ = now + std::min(standby_left, kMaxStandby);
  }
}

bool Monitor::Adopt(const Alarm& alarm, Moment now) {
  Alarm adopted = alarm;
  // A wall clock that was stepped must not lengthen a pause.
  adopted.since = std::min(alarm.since, now);
  if (standby_until_ || !board_.Put(adopted)) return false;
  if (alarm.kind != Kind::kSystemFault) StartMonitoring(now);
  patient_.Adopt(adopted, signal_.second);
  // The bed has already waited for numbers, so a restart does not buy it another quiet spell.
  const bool no_numbers = alarm.kind == Kind::kPoorSignal || ExplainsNoNumbers(alarm.kind);
  if (no_numbers && alarms::Holds(alarm) && signal_.good_run == 0) {
    signal_.last_good =
        std::min(signal_.last_good, now - absl::Seconds(kNoReadingLimitS) - kReadingsLate);
  }
  return true;
}

void Monitor::Readopt(const Alarm& alarm, Moment now) {
  board_.Drop(alarm.kind);
  Adopt(alarm, now);
}

Monitoring Monitor::monitoring() const {
  if (standby_until_) return Monitoring::kStandby;
  return monitored_ ? Monitoring::kActive : Monitoring::kIdle;
}

absl::Duration Monitor::standby_left(Moment now) const {
  return std::max(standby_until_.value_or(now) - now, absl::ZeroDuration());
}

std::vector<Alarm> Monitor::Active() const {
  std::vector<Alarm> active;
  for (const KindRow& row : kKinds) {
    if (const Alarm* alarm = Find(row.kind)) active.push_back(*alarm);
  }
  return active;
}

void Monitor::StartAfresh(Moment now) {
  signal_ = {.last_block = now, .last_good = now};
  patient_ = {};
}

void Monitor::StartMonitoring(Moment now) {
  if (!monitored_) StartAfresh(now);
  monitored_ = true;
}

void Monitor::ClearAll(Moment now, Events& events) {
  for (const KindRow& row : kKinds) board_.Apply(row.kind, Clear, now, events);
}

void Monitor::EndStandbyIfDue(Moment now, Events& events) {
  if (standby_until_ && now >= *standby_until_) Resume(now, events);
}

void Monitor::NoteBlock(Moment now, Events& events) {
  EndStandbyIfDue(now, events);
  StartMonitoring(now);
  signal_.last_block = now;
}

// The alarm rides out the searching between one verdict and the next, so that it does not chatter.
void Monitor::JudgeSensor(Kind kind, bool said, int64_t& since_said,
                          const oximetry::Reading& reading, Moment now, Events& events) {
  if (said) {
    since_said = 0;
    board_.Assert(kind, {.reason = reading.reason}, now, events);
    return;
  }
  if (reading.status != oximetry::Status::kNoData) ++since_said;
  if (signal_.good_run >= kSteadyReadings || since_said >= kNoReadingLimitS) {
    board_.Apply(kind, End, now, events);
  }
}

// The alarm of last resort: it stands whenever numbers are overdue and no other alarm says why.
void Monitor::JudgePoorSignal(Moment now, Events& events) {
  const bool explained = std::any_of(kKinds.begin(), kKinds.end(), [this](const KindRow& row) {
    return ExplainsNoNumbers(row.kind) && Holds(row.kind);
  });
  const auto overdue = [&](int seconds) {
    return signal_.withheld_run >= seconds ||
           now - signal_.last_good >= absl::Seconds(seconds) + kReadingsLate;
  };
  if (!explained && overdue(kNoReadingLimitS)) {
    signal_.good_run = 0;
    board_.Assert(Kind::kPoorSignal, {.reason = signal_.reason}, now, events);
    if (!overdue(kPoorSignalMediumS)) return;
    const auto promote = [](Alarm& alarm, Moment at) {
      return Promote(alarm, Priority::kMedium, at);
    };
    board_.Apply(Kind::kPoorSignal, promote, now, events);
  } else if (explained || signal_.good_run >= kSteadyReadings) {
    board_.Apply(Kind::kPoorSignal, End, now, events);
  }
}

void Monitor::JudgeSystemFault(Moment now, Events& events) {
  if (system_fault_ && !standby_until_) {
    board_.Assert(Kind::kSystemFault, {}, now, events);
  } else {
    board_.Apply(Kind::kSystemFault, End, now, events);
  }
}

}  // namespace oxiward::alarms
