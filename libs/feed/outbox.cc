#include "libs/feed/outbox.h"

#include <algorithm>
#include <utility>

#include "libs/wire/ids.h"

namespace oxiward::feed {
namespace {

// These keep a response far under gRPC's 4 MB, and the feed's lock briefly held.
constexpr int kMaxEventsInResponse = 100;
constexpr int kMaxBedsInResponse = 100;

}  // namespace

bool InUnits(const std::vector<std::string>& units, const std::string& bed) {
  return units.empty() || bed.empty() || std::ranges::find(units, wire::UnitOf(bed)) != units.end();
}

Outbox::Outbox(const WardState& state, const v1::SubscribeRequest& request)
    : state_(state),
      units_(request.units().begin(), request.units().end()),
      pleth_wanted_(request.pleth()) {
  for (const auto& [id, alarm] : state.alarms) {
    if (Wants(alarm.bed())) events_.push_back({.alarm = std::make_shared<v1::Alarm>(alarm)});
  }
  snapshot_events_ = events_.size();
}

void Outbox::AddAlarm(std::shared_ptr<const v1::Alarm> alarm) { Add({.alarm = std::move(alarm)}); }

void Outbox::AddMove(const std::string& bed) { Add({.moved_bed = bed}); }

void Outbox::Add(Event event) {
  events_.push_back(std::move(event));
  if (events_.size() > snapshot_events_ + kMaxQueuedEvents) Drop();
}

bool Outbox::AddPleth(std::shared_ptr<const v1::Pleth> pleth) {
  pleth_.push_back(std::move(pleth));
  if (pleth_.size() <= kMaxQueuedPleth) return true;
  pleth_.pop_front();
  return false;
}

void Outbox::Tick() {
  changes_due_ = true;
  if (end_.ok() && ++ticks_since_response_ > kMaxStalledTicks) Drop();
}

void Outbox::Drop() {
  end_ = absl::ResourceExhaustedError(
      "this subscriber fell too far behind; subscribe again to get the current state");
  events_.clear();
  pleth_.clear();
}

void Outbox::Close() {
  if (end_.ok()) end_ = absl::UnavailableError("the server is stopping");
}

absl::StatusOr<bool> Outbox::Take(v1::SubscribeResponse& response) {
  if (!end_.ok() && events_.empty()) return end_;
  response.Clear();
  sent_.resize(state_.slots.size());
  TakeEvents(response);
  if (changes_due_) TakeChanges(response);
  // A move comes last in a response, so a bed that has come back since must be sent after it.
  for (const std::string& bed : response.moved_beds()) sent_[state_.slot_of.at(bed)] = {};
  if (in_snapshot_ && !changes_due_ && snapshot_events_ == 0) {
    in_snapshot_ = false;
    response.set_snapshot_complete(true);
  }
  const int items = response.beds_size() + response.readings_size() + response.alarms_size() +
                    response.pleth_size() + response.moved_beds_size();
  if (items == 0 && !response.snapshot_complete() && ticks_since_response_ < kHeartbeatTicks) {
    return false;
  }
  ticks_since_response_ = 0;
  return true;
}

void Outbox::TakeEvents(v1::SubscribeResponse& response) {
  while (!events_.empty() && response.alarms_size() < kMaxEventsInResponse) {
    const Event event = std::move(events_.front());
    events_.pop_front();
    if (event.alarm == nullptr) {
      response.add_moved_beds(event.moved_bed);
      return;
    }
    // An alarm never arrives ahead of its bed, or beside a number that it has made stale.
    if (const auto slot = state_.slot_of.find(event.alarm->bed()); slot != state_.slot_of.end()) {
      TakeSlot(slot->second, response);
    }
    *response.add_alarms() = *event.alarm;
    if (snapshot_events_ > 0 && --snapshot_events_ == 0) return;
  }
}

void Outbox::TakeChanges(v1::SubscribeResponse& response) {
  for (size_t slot = 0; slot < sent_.size(); ++slot) {
    if (sent_[slot] == state_.versions[slot]) continue;
    if (response.beds_size() >= kMaxBedsInResponse) return;
    TakeSlot(slot, response);
  }
  for (const auto& pleth : pleth_) *response.add_pleth() = *pleth;
  pleth_.clear();
  changes_due_ = false;
}

void Outbox::TakeSlot(size_t slot, v1::SubscribeResponse& response) {
  const WardState::Slot& current = state_.slots[slot];
  const WardState::Versions now = state_.versions[slot];
  const WardState::Versions sent = std::exchange(sent_[slot], now);
  if (sent == now || !current.present || !InUnits(units_, current.bed.id())) return;
  if (sent.bed != now.bed) {
    v1::Bed& bed = *response.add_beds() = current.bed;
    *bed.mutable_reading() = current.reading;
  }
  if (sent.reading != now.reading) {
    v1::BedReading& reading = *response.add_readings();
    reading.set_bed(current.bed.id());
    *reading.mutable_reading() = current.reading;
  }
}

}  // namespace oxiward::feed
