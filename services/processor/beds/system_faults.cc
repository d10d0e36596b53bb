#include "services/processor/beds/system_faults.h"

#include <absl/strings/str_cat.h>
#include <spdlog/spdlog.h>

#include "libs/alarms/lifecycle.h"
#include "libs/wire/alarm.h"
#include "services/processor/beds/alarm_records.h"
#include "services/processor/beds/audit.h"

namespace oxiward::processor {

void SystemFaults::Restore(const v1::Alarm& record) {
  if (!wire::IsKnown(record)) return;
  absl::MutexLock lock(&mutex_);
  // The id starts with the source's name; see Set.
  sources_[record.id().substr(0, record.id().rfind('.'))] = {
      Revive(record, around_), record, around_.monotonic_now() + kRestoredFor};
  around_.feed.PublishAlarm(record);
}

absl::Status SystemFaults::Report(const std::string& source, const std::string& message,
                                  absl::Duration next_within) {
  absl::MutexLock lock(&mutex_);
  if (!HasRoomFor(source)) {
    return absl::ResourceExhaustedError(absl::StrCat("over ", kMaxSources, " sources of faults"));
  }
  Source& found = sources_[source];
  found.due = around_.monotonic_now() + next_within;
  found.silence_is_fault = true;
  found.silent = false;
  Set(source, message, found);
  return absl::OkStatus();
}

void SystemFaults::ReportFor(const std::string& source, const std::string& message,
                             absl::Duration duration) {
  absl::MutexLock lock(&mutex_);
  if (!HasRoomFor(source)) return;
  Source& found = sources_[source];
  found.due = around_.monotonic_now() + duration;
  Set(source, message, found);
}

bool SystemFaults::HasRoomFor(const std::string& name) const {
  return sources_.size() < kMaxSources || sources_.contains(name) || name == kDatabase ||
         name == kStateDir;
}

void SystemFaults::Set(const std::string& name, const std::string& message, Source& source) {
  const alarms::Moment now = around_.monotonic_now();
  if (message.empty()) {
    if (!source.alarm) return;
    alarms::End(*source.alarm, now);
    spdlog::info("system fault over: {}", name);
  } else if (!source.alarm) {
    source.alarm = alarms::Raise(alarms::Kind::kSystemFault, now);
    source.record.Clear();
    source.record.set_id(absl::StrCat(name, ".", NewAlarmId()));
    source.record.set_message(message);
    spdlog::warn("system fault: {}", message);
  } else {
    source.record.set_message(message);  // It goes out with the next event.
    return;
  }
  Publish(source);
}

void SystemFaults::Publish(Source& source) {
  const std::string message = source.record.message();
  wire::WriteEvent(*source.alarm, around_.wall_now(), source.record);
  source.record.set_message(message);
  around_.journal.Append(Announce(source.record, around_));
  if (source.alarm->state == alarms::State::kCleared) source.alarm.reset();
}

absl::StatusOr<v1::Alarm> SystemFaults::Acknowledge(const std::string& alarm_id,
                                                    const std::string& actor) {
  absl::MutexLock lock(&mutex_);
  for (auto& [name, source] : sources_) {
    if (!source.alarm || source.record.id() != alarm_id) continue;
    const alarms::Moment since = source.alarm->since;
    // A source that has been taken away for good would otherwise sound for ever.
    const auto answer = source.silent ? alarms::Clear : alarms::Acknowledge;
    if (answer(*source.alarm, around_.monotonic_now())) {
      NoteAcknowledgement(actor, since, around_.wall_now(), around_, source.record);
      Publish(source);
      around_.journal.Append(AuditChange({"acknowledge", alarm_id, "", "system_fault"}, actor, "",
                                         around_.wall_now()));
    }
    return source.record;
  }
  return absl::NotFoundError("that alarm has cleared");
}

void SystemFaults::Tick() {
  absl::MutexLock lock(&mutex_);
  const alarms::Moment now = around_.monotonic_now();
  for (auto& [name, source] : sources_) {
    if (now >= source.due) {
      source.due = absl::InfiniteDuration();
      source.silent = source.silence_is_fault;
      Set(name, source.silent ? absl::StrCat(name, " has stopped reporting. Call support.") : "",
          source);
    }
    if (source.alarm && alarms::Tick(*source.alarm, now)) Publish(source);
  }
  std::erase_if(sources_, [](const auto& entry) {
    return !entry.second.alarm && entry.second.due == absl::InfiniteDuration();
  });
}

}  // namespace oxiward::processor
