#include "edge-agent/local/local_alarms.h"

#include <algorithm>
#include <utility>

#include <absl/strings/str_cat.h>

#include "libs/alarms/kinds.h"
#include "libs/wire/settings.h"
#include "libs/wire/time.h"

namespace oxiward::edge {
namespace {

constexpr char kLinkLost[] = "link_lost";
// Long enough to reach another processor. With the 2 to 5 s that a silent link takes to show, the
// bedside says so about when the station does.
constexpr absl::Duration kLinkLostDelay = absl::Seconds(2);

}  // namespace

LocalAlarms::LocalAlarms(double rate_hz, std::function<void(const Signal&)> on_signal)
    : on_signal_(std::move(on_signal)), readings_(rate_hz) {}

void LocalAlarms::Obey(const v1::Orders& orders, absl::Duration now) {
  // Settings that this release cannot accept leave the last good ones in force.
  if (const auto settings = wire::Apply(orders.settings()); settings.ok()) {
    monitor_.SetSettings(*settings, now, events_);
  }
  readings_.Configure(monitor_.settings().oximetry, orders.sensor());
  monitor_.Standby(wire::FromProto(orders.standby()), now, events_);
  PassOnEvents(now);
}

void LocalAlarms::OnEntry(const Entry& entry, absl::Duration now) {
  monitor_.OnBlock(now, events_);
  for (const oximetry::Reading& reading : readings_.Push(entry)) {
    monitor_.OnReading(reading, now, events_);
  }
  PassOnEvents(now);
}

void LocalAlarms::Tick(const absl::Status& link, absl::Duration now) {
  if (link.ok() && cut_off_since_) {
    cut_off_since_.reset();
    if (signalled_.contains(kLinkLost)) {
      Send(kLinkLost, "cleared", alarms::Priority::kMedium, "The nurse station hears this bed.");
    }
    EndAll("handed_over", "The nurse station has taken over.");
  } else if (!link.ok() && !cut_off_since_) {
    cut_off_since_ = now;
    for (const alarms::Alarm& alarm : monitor_.Active()) Announce(alarm);
  }
  if (sampling_) monitor_.Tick(now, events_);
  PassOnEvents(now);
  if (cut_off_since_ && now - *cut_off_since_ >= kLinkLostDelay &&
      !signalled_.contains(kLinkLost) && monitor_.monitoring() != alarms::Monitoring::kStandby) {
    Send(kLinkLost, "raised", alarms::Priority::kMedium,
         absl::StrCat("The nurse station cannot hear this bed (", link.message(), ")."));
  }
}

void LocalAlarms::Stop() { EndAll("cleared", "The bedside unit has been stopped."); }

void LocalAlarms::PassOnEvents(absl::Duration now) {
  for (const alarms::Alarm& event : events_) {
    if (cut_off_since_) Announce(event);
  }
  // While the link is up it is the station that latches alarms and has them seen.
  for (const alarms::KindRow& row : alarms::kKinds) {
    if (!cut_off_since_ && monitor_.Find(row.kind) != nullptr && !monitor_.Holds(row.kind)) {
      monitor_.Acknowledge(row.kind, now, events_);
    }
  }
  events_.clear();
}

void LocalAlarms::Announce(const alarms::Alarm& alarm) {
  // The monitor's word for silence. Here it is the sensor that is silent.
  const bool no_samples = alarm.kind == alarms::Kind::kBedOffline;
  Send(std::string(no_samples ? "no_samples" : alarms::Name(alarm.kind)),
       std::string(alarms::Name(alarm.state)), alarm.priority,
       no_samples ? "The sensor gives no samples. Check its cable." : alarms::Message(alarm));
}

void LocalAlarms::Send(const std::string& kind, const std::string& state, alarms::Priority priority,
                       const std::string& message) {
  signalled_[kind] = priority;
  if (state == "cleared" || state == "handed_over") signalled_.erase(kind);
  const auto loudest =
      std::max_element(signalled_.begin(), signalled_.end(),
                       [](const auto& a, const auto& b) { return a.second < b.second; });
  on_signal_(
      {.kind = kind,
       .state = state,
       .priority = std::string(alarms::Name(priority)),
       .message = message,
       .sounding = std::string(signalled_.empty() ? "none" : alarms::Name(loudest->second))});
}

void LocalAlarms::EndAll(const std::string& state, const std::string& message) {
  while (!signalled_.empty()) {
    const auto [kind, priority] = *signalled_.begin();
    Send(kind, state, priority, message);
  }
}

}  // namespace oxiward::edge
