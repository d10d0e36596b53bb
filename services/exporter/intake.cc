#include "services/exporter/intake.h"

#include <algorithm>
#include <optional>

#include "libs/runtime/clock.h"
#include "libs/runtime/status.h"

namespace oxiward::exporter {
namespace {

v1::Alarm StartOf(v1::Alarm event) {
  event.set_revision(1);
  event.set_state(v1::ALARM_STATE_RAISED);
  *event.mutable_time() = event.onset();
  return event;
}

bool IsNews(const v1::Alarm& event, const std::optional<Exported>& known) {
  return !known || event.revision() > known->last_event.revision();
}

}  // namespace

bool Intake::InScope(const v1::Alarm& event) const {
  // History goes out as one message, when the whole of it is known.
  if (event.from_backlog() && event.state() != v1::ALARM_STATE_CLEARED) return false;
  const std::string unit = event.bed().substr(0, event.bed().find('/'));
  return unit.empty() || options_.units.empty() ||
         std::count(options_.units.begin(), options_.units.end(), unit) > 0;
}

absl::StatusOr<bool> Intake::Wants(const v1::Alarm& event) {
  if (!InScope(event)) return false;
  ASSIGN_OR_RETURN(const std::optional<Exported> known, outbox_.FindAlarm(event.id()));
  return IsNews(event, known);
}

absl::Status Intake::AddEvent(const v1::Alarm& event, Subject subject, From from) {
  if (!InScope(event)) return absl::OkStatus();
  const absl::MutexLock lock(&mutex_);
  ASSIGN_OR_RETURN(std::optional<Exported> known, outbox_.FindAlarm(event.id()));
  if (!IsNews(event, known)) return absl::OkStatus();
  const bool seen_live = from == From::kLive || (known && known->seen_live);

  // A bed may change its source during an alarm. A real alarm is followed to its end, and a
  // simulated one that holds on a real sensor starts there.
  if (known && !known->simulated) subject.simulated = false;
  if (known && known->simulated && !subject.simulated) {
    subject.simulated =
        event.state() == v1::ALARM_STATE_CLEARED || event.state() == v1::ALARM_STATE_LATCHED;
    if (!subject.simulated) known.reset();
  }

  std::vector<Message> messages;
  if (subject.simulated && !options_.include_simulated) {
    metrics_.alarms.simulated.Increment();
  } else {
    const absl::Time now = runtime::WardNow();
    if (!known && event.revision() > 1 && !event.from_backlog()) {
      known = Exported{StartOf(event)};
      messages.push_back(
          AlarmMessage(options_.addressing, subject, known->last_event, nullptr, now));
    }
    messages.push_back(AlarmMessage(options_.addressing, subject, event,
                                    known ? &known->last_event : nullptr, now));
  }
  return outbox_.AddAlarm({event, subject.simulated, seen_live}, messages);
}

absl::Status Intake::EndVanishedFaults(const v1::SubscribeResponse& snapshot) {
  ASSIGN_OR_RETURN(std::vector<v1::Alarm> faults, outbox_.OpenSystemAlarms());
  for (v1::Alarm& fault : faults) {
    const auto same = [&](const v1::Alarm& alarm) { return alarm.id() == fault.id(); };
    if (std::any_of(snapshot.alarms().begin(), snapshot.alarms().end(), same)) continue;
    fault.set_revision(fault.revision() + 1);
    fault.set_state(v1::ALARM_STATE_CLEARED);
    *fault.mutable_time() = snapshot.time();
    RETURN_IF_ERROR(AddEvent(fault, {}, From::kLive));
  }
  return absl::OkStatus();
}

absl::Status Intake::AddReadings(std::span<const Beds::Latest> readings) {
  std::vector<Message> messages;
  for (const Beds::Latest& latest : readings) {
    if (latest.subject.simulated && !options_.include_simulated) {
      metrics_.readings.simulated.Increment();
    } else {
      messages.push_back(
          ReadingMessage(options_.addressing, latest.subject, latest.reading, runtime::WardNow()));
    }
  }
  const absl::StatusOr<int64_t> dropped = outbox_.AddReadings(messages, options_.most_readings);
  metrics_.readings.overflow.Increment(static_cast<double>(dropped.value_or(messages.size())));
  return dropped.status();
}

}  // namespace oxiward::exporter
