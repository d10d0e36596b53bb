#include "libs/feed/feed.h"

#include <algorithm>
#include <utility>

#include <absl/base/thread_annotations.h>
#include <absl/synchronization/mutex.h>

#include "libs/feed/outbox.h"
#include "libs/feed/ward_state.h"
#include "libs/runtime/clock.h"
#include "libs/wire/reading.h"
#include "libs/wire/time.h"

namespace oxiward::feed {

class Feed::Impl {
 public:
  class Subscriber final : public Subscription {
   public:
    Subscriber(Impl& feed, const v1::SubscribeRequest& request, std::function<void()> wake)
        : feed_(feed), wake_(std::move(wake)) {
      absl::MutexLock roster_lock(&feed_.roster_mutex);
      absl::MutexLock lock(&feed_.mutex);
      outbox_.emplace(feed_.state, request);
      if (feed_.closed) outbox_->Close();
      feed_.roster.push_back(this);
      feed_.outboxes.push_back(&*outbox_);
    }

    ~Subscriber() override {
      absl::MutexLock roster_lock(&feed_.roster_mutex);
      absl::MutexLock lock(&feed_.mutex);
      std::erase(feed_.roster, this);
      std::erase(feed_.outboxes, &*outbox_);
      feed_.counts.subscribers_dropped += outbox_->fell_behind() ? 1 : 0;
    }

    absl::StatusOr<bool> Take(v1::SubscribeResponse& response) override {
      absl::MutexLock lock(&feed_.mutex);
      absl::StatusOr<bool> taken = outbox_->Take(response);
      if (taken.value_or(false)) *response.mutable_time() = wire::ToProto(runtime::WardNow());
      return taken;
    }

    void Wake() const { wake_(); }

   private:
    Impl& feed_;
    const std::function<void()> wake_;
    std::optional<Outbox> outbox_;
  };

  // Changes every outbox under the lock, then wakes the subscribers outside it.
  template <typename Change>
  void Broadcast(Change change) {
    {
      absl::MutexLock lock(&mutex);
      change(state, outboxes);
    }
    absl::ReaderMutexLock roster_lock(&roster_mutex);
    for (const Subscriber* subscriber : roster) subscriber->Wake();
  }

  // Held while waking, so that no subscriber is destroyed meanwhile.
  absl::Mutex roster_mutex ABSL_ACQUIRED_BEFORE(mutex);
  std::vector<Subscriber*> roster ABSL_GUARDED_BY(roster_mutex);

  absl::Mutex mutex;
  WardState state ABSL_GUARDED_BY(mutex);
  std::vector<Outbox*> outboxes ABSL_GUARDED_BY(mutex);
  bool closed ABSL_GUARDED_BY(mutex) = false;
  Counts counts ABSL_GUARDED_BY(mutex);
};

namespace {

v1::Bed WithReading(const WardState::Slot& slot) {
  v1::Bed bed = slot.bed;
  *bed.mutable_reading() = slot.reading;
  return bed;
}

}  // namespace

Feed::Feed() : impl_(std::make_unique<Impl>()) {}
Feed::~Feed() = default;

void Feed::PublishBed(v1::Bed bed) {
  bed.clear_reading();
  bed.clear_alarms();
  absl::MutexLock lock(&impl_->mutex);
  WardState& state = impl_->state;
  const auto [found, added] = state.slot_of.try_emplace(bed.id(), state.slots.size());
  if (added) {
    state.slots.push_back({.present = false});
    state.versions.emplace_back();
  }
  WardState::Slot& slot = state.slots[found->second];
  if (!std::exchange(slot.present, true)) {
    slot.reading = wire::OfflineReading(runtime::WardNow());
    ++state.versions[found->second].reading;
  }
  slot.bed = std::move(bed);
  ++state.versions[found->second].bed;
}

void Feed::PublishReading(const std::string& bed, const v1::Reading& reading) {
  absl::MutexLock lock(&impl_->mutex);
  WardState& state = impl_->state;
  const auto found = state.slot_of.find(bed);
  if (found == state.slot_of.end()) return;
  state.slots[found->second].reading = reading;
  ++state.versions[found->second].reading;
}

void Feed::PublishPleth(const std::string& bed, std::span<const float> values) {
  std::shared_ptr<v1::Pleth> pleth;
  absl::MutexLock lock(&impl_->mutex);
  for (Outbox* outbox : impl_->outboxes) {
    if (!outbox->WantsPleth(bed)) continue;
    if (pleth == nullptr) {
      if (values.empty() || !impl_->state.slot_of.contains(bed)) return;
      pleth = std::make_shared<v1::Pleth>();
      pleth->set_bed(bed);
      pleth->mutable_values()->Add(values.begin(), values.end());
    }
    if (!outbox->AddPleth(pleth)) ++impl_->counts.pleth_dropped;
  }
}

void Feed::PublishAlarm(const v1::Alarm& alarm) {
  const auto event = std::make_shared<const v1::Alarm>(alarm);
  impl_->Broadcast([&](WardState& state, const std::vector<Outbox*>& outboxes) {
    if (alarm.state() == v1::ALARM_STATE_CLEARED) {
      state.alarms.erase(alarm.id());
    } else {
      state.alarms[alarm.id()] = alarm;
    }
    for (Outbox* outbox : outboxes) {
      if (outbox->Wants(alarm.bed())) outbox->AddAlarm(event);
    }
  });
}

void Feed::PublishMoved(const std::string& bed) {
  impl_->Broadcast([&](WardState& state, const std::vector<Outbox*>& outboxes) {
    const auto found = state.slot_of.find(bed);
    if (found == state.slot_of.end()) return;
    state.slots[found->second].present = false;
    std::erase_if(state.alarms, [&](const auto& entry) { return entry.second.bed() == bed; });
    for (Outbox* outbox : outboxes) {
      if (outbox->Wants(bed)) outbox->AddMove(bed);
    }
  });
}

void Feed::Tick() {
  impl_->Broadcast([](WardState&, const std::vector<Outbox*>& outboxes) {
    for (Outbox* outbox : outboxes) outbox->Tick();
  });
}

void Feed::Close() {
  {
    absl::MutexLock lock(&impl_->mutex);
    impl_->closed = true;
  }
  impl_->Broadcast([](WardState&, const std::vector<Outbox*>& outboxes) {
    for (Outbox* outbox : outboxes) outbox->Close();
  });
}

std::unique_ptr<Subscription> Feed::Subscribe(const v1::SubscribeRequest& request,
                                              std::function<void()> wake) {
  return std::make_unique<Impl::Subscriber>(*impl_, request, std::move(wake));
}

v1::ListBedsResponse Feed::ListBeds(const std::vector<std::string>& units) const {
  v1::ListBedsResponse response;
  std::map<std::string, v1::Bed> beds;
  {
    absl::MutexLock lock(&impl_->mutex);
    for (const WardState::Slot& slot : impl_->state.slots) {
      if (slot.present && InUnits(units, slot.bed.id())) beds[slot.bed.id()] = WithReading(slot);
    }
    for (const auto& [id, alarm] : impl_->state.alarms) {
      if (alarm.bed().empty()) *response.add_system_alarms() = alarm;
      if (const auto bed = beds.find(alarm.bed()); bed != beds.end()) {
        *bed->second.add_alarms() = alarm;
      }
    }
  }
  for (auto& [id, bed] : beds) *response.add_beds() = std::move(bed);
  return response;
}

std::optional<v1::Bed> Feed::FindBed(const std::string& bed) const {
  absl::MutexLock lock(&impl_->mutex);
  const auto found = impl_->state.slot_of.find(bed);
  if (found == impl_->state.slot_of.end()) return std::nullopt;
  const auto& slot = impl_->state.slots[found->second];
  if (!slot.present) return std::nullopt;
  v1::Bed whole = WithReading(slot);
  for (const auto& [id, alarm] : impl_->state.alarms) {
    if (alarm.bed() == bed) *whole.add_alarms() = alarm;
  }
  return whole;
}

std::optional<v1::Alarm> Feed::FindAlarm(const std::string& alarm_id) const {
  absl::MutexLock lock(&impl_->mutex);
  const auto found = impl_->state.alarms.find(alarm_id);
  return found == impl_->state.alarms.end() ? std::nullopt : std::optional(found->second);
}

Feed::Census Feed::census() const {
  absl::MutexLock lock(&impl_->mutex);
  Census census;
  for (const WardState::Slot& slot : impl_->state.slots) {
    if (!slot.present) continue;
    slot.bed.monitoring() == v1::MONITORING_ACTIVE ? ++census.monitored[slot.reading.status()]
                                                   : ++census.resting[slot.bed.monitoring()];
  }
  for (const auto& [id, alarm] : impl_->state.alarms) ++census.alarms[alarm.kind()];
  return census;
}

Feed::Counts Feed::counts() const {
  absl::MutexLock lock(&impl_->mutex);
  Counts counts = impl_->counts;
  for (const Outbox* outbox : impl_->outboxes) {
    outbox->fell_behind() ? ++counts.subscribers_dropped : ++counts.subscribers;
  }
  return counts;
}

}  // namespace oxiward::feed
