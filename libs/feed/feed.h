#ifndef OXIWARD_LIBS_FEED_FEED_H_
#define OXIWARD_LIBS_FEED_FEED_H_

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "oxiward/v1/station.pb.h"

namespace oxiward::feed {

class Subscription;

// A ward's current state, and its changes for any number of subscribers.
//
// Publishing never waits for a subscriber. Alarm events are queued for each one; beds and readings
// are not, so a slow subscriber just gets the latest. Thread-safe, and must outlive its
// subscriptions. Blanking a stale reading is the publisher's job.
class Feed {
 public:
  struct Counts {
    size_t subscribers = 0;
    uint64_t pleth_dropped = 0;
    uint64_t subscribers_dropped = 0;
  };

  // How many there are now of each. A bed is in `monitored` or in `resting`.
  struct Census {
    std::map<v1::ReadingStatus, int> monitored;
    std::map<v1::Monitoring, int> resting;
    std::map<v1::AlarmKind, int> alarms;
  };

  Feed();
  ~Feed();

  // Adds or replaces a bed, ignoring its `reading` and `alarms`. A new bed reads OFFLINE.
  void PublishBed(v1::Bed bed);
  // These two ignore a bed that has not been published.
  void PublishReading(const std::string& bed, const v1::Reading& reading);
  void PublishPleth(const std::string& bed, std::span<const float> values);
  // An event. The alarm stays in the current state until an event clears it.
  void PublishAlarm(const v1::Alarm& alarm);
  // Forgets a bed and its alarms, and tells subscribers that they have moved.
  void PublishMoved(const std::string& bed);

  // Alarm events wake subscribers at once. All else, heartbeats too, waits for this: call it every
  // 100 ms or so, from the loop that keeps the state fresh.
  void Tick();
  // Ends every subscription, and each later one, once its alarm events have been taken.
  void Close();

  // `wake` says that Subscription::Take may have something. It is called from any thread with no
  // lock held that Take needs, may call Take, must not block or destroy the subscription, and is
  // never called once the subscription has been destroyed. Call Take once to start.
  std::unique_ptr<Subscription> Subscribe(const v1::SubscribeRequest& request,
                                          std::function<void()> wake);

  // Beds come with their reading and alarms. No units means all.
  v1::ListBedsResponse ListBeds(const std::vector<std::string>& units) const;
  std::optional<v1::Bed> FindBed(const std::string& bed) const;
  std::optional<v1::Alarm> FindAlarm(const std::string& alarm_id) const;
  Counts counts() const;
  Census census() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

// One subscriber's place in a Feed. Thread-safe.
class Subscription {
 public:
  virtual ~Subscription() = default;

  // Fills `response` with what comes next and returns true, or returns false if nothing is due. An
  // error ends the subscription: it fell too far behind on alarms, or the feed was closed.
  virtual absl::StatusOr<bool> Take(v1::SubscribeResponse& response) = 0;
};

}  // namespace oxiward::feed

#endif  // OXIWARD_LIBS_FEED_FEED_H_
