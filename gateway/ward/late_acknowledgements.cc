#include "gateway/ward/late_acknowledgements.h"

#include <algorithm>

#include <spdlog/spdlog.h>

#include "libs/alarms/lifecycle.h"

namespace oxiward::gateway {
namespace {

// An escalation or the end of a pause says only that the processor heard from nobody.
bool HasOnlyAged(const v1::Alarm& before, const v1::Alarm& after) {
  if (after.value() != before.value()) return false;
  if (after.revision() == before.revision()) return after.state() == before.state();
  const bool pause_ended = before.state() == v1::ALARM_STATE_ACKNOWLEDGED &&
                           after.state() == v1::ALARM_STATE_RAISED &&
                           after.priority() == before.priority();
  return after.revision() == before.revision() + 1 &&
         (pause_ended || after.state() == v1::ALARM_STATE_ESCALATED);
}

void LogDropped(const LateAcknowledgements::Entry& entry, const char* reason) {
  spdlog::info("{}'s acknowledgement of alarm {} is not passed on: {}", entry.who.name,
               entry.reported.id(), reason);
}

}  // namespace

void LateAcknowledgements::Add(access::Identity who, v1::Alarm reported, alarms::Moment now) {
  std::erase_if(entries_, [&](const Entry& entry) { return entry.reported.id() == reported.id(); });
  if (entries_.size() == kMost) {
    LogDropped(entries_.front(), "too many are waiting");
    entries_.pop_front();
  }
  entries_.push_back({.who = std::move(who), .reported = std::move(reported), .made_at = now});
}

bool LateAcknowledgements::Hear(size_t processor, const v1::SubscribeResponse& word) {
  bool due = false;
  for (const v1::Alarm& event : word.alarms()) {
    const auto entry = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& each) {
      return each.reported.id() == event.id();
    });
    if (entry == entries_.end()) continue;
    if (HasOnlyAged(entry->reported, event)) {
      entry->processor = processor;
      due = true;
    } else {
      LogDropped(*entry, "the alarm has changed");
      entries_.erase(entry);
    }
  }
  return due;
}

std::optional<LateAcknowledgements::Entry> LateAcknowledgements::TakeDue(alarms::Moment now) {
  while (!entries_.empty() && now - entries_.front().made_at >= alarms::kPause) {
    LogDropped(entries_.front(), "its pause is over");
    entries_.pop_front();
  }
  const auto due = std::find_if(entries_.begin(), entries_.end(),
                                [](const Entry& entry) { return entry.processor.has_value(); });
  if (due == entries_.end()) return std::nullopt;
  Entry entry = std::move(*due);
  entries_.erase(due);
  return entry;
}

}  // namespace oxiward::gateway
