#ifndef OXIWARD_LIBS_FEED_OUTBOX_H_
#define OXIWARD_LIBS_FEED_OUTBOX_H_

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/feed/ward_state.h"
#include "oxiward/v1/station.pb.h"

namespace oxiward::feed {

// Limits on one subscriber. Ticks are those of Feed::Tick.
inline constexpr size_t kMaxQueuedEvents = 50'000;  // Several for every bed of a large site.
inline constexpr size_t kMaxQueuedPleth = 2'000;    // Some seconds of a full screen.
inline constexpr int kMaxStalledTicks = 300;
inline constexpr int kHeartbeatTicks = 5;

// What one subscriber has yet to get. Internal to the folder, and guarded by the feed's lock.
class Outbox {
 public:
  // Starts with the snapshot. `state` must outlive the outbox.
  Outbox(const WardState& state, const v1::SubscribeRequest& request);

  bool Wants(const std::string& bed) const { return end_.ok() && InUnits(units_, bed); }
  bool WantsPleth(const std::string& bed) const { return pleth_wanted_ && Wants(bed); }

  void AddAlarm(std::shared_ptr<const v1::Alarm> alarm);
  void AddMove(const std::string& bed);
  // Returns false if an older piece was dropped to make room.
  bool AddPleth(std::shared_ptr<const v1::Pleth> pleth);
  void Tick();
  void Close();

  // As Subscription::Take, but leaves the time to the caller.
  absl::StatusOr<bool> Take(v1::SubscribeResponse& response);

  bool fell_behind() const { return absl::IsResourceExhausted(end_); }

 private:
  struct Event {
    std::shared_ptr<const v1::Alarm> alarm;  // Null if the bed has moved.
    std::string moved_bed;
  };

  void Add(Event event);
  void Drop();
  void TakeEvents(v1::SubscribeResponse& response);
  void TakeChanges(v1::SubscribeResponse& response);
  void TakeSlot(size_t slot, v1::SubscribeResponse& response);

  const WardState& state_;
  const std::vector<std::string> units_;
  const bool pleth_wanted_;

  std::deque<Event> events_;
  std::deque<std::shared_ptr<const v1::Pleth>> pleth_;
  std::vector<WardState::Versions> sent_;
  bool changes_due_ = true;
  bool in_snapshot_ = true;
  size_t snapshot_events_ = 0;
  int ticks_since_response_ = 0;
  absl::Status end_;
};

}  // namespace oxiward::feed

#endif  // OXIWARD_LIBS_FEED_OUTBOX_H_
