#ifndef OXIWARD_GATEWAY_WARD_WARD_H_
#define OXIWARD_GATEWAY_WARD_WARD_H_

#include <memory>
#include <string>
#include <vector>

#include <absl/base/thread_annotations.h>
#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>

#include "gateway/ward/late_acknowledgements.h"
#include "gateway/ward/merger.h"
#include "libs/access/identity.h"
#include "libs/client/follower.h"
#include "libs/client/station.h"
#include "libs/runtime/periodic_task.h"

namespace oxiward::gateway {

// Follows every processor, keeps the merged feed, and knows which processor a call should go to.
// It checks nobody's rights: Desk does. Thread-safe.
class Ward {
 public:
  explicit Ward(std::vector<client::Station> processors);

  feed::Feed& feed() { return feed_; }
  std::vector<Link> links() const;

  // In the order of the command line. Unavailable if there is none.
  absl::StatusOr<std::vector<client::Station>> LiveProcessors() const;
  // The bed's processor, or any live one if it has none. Unavailable if its own is lost.
  absl::StatusOr<client::Station> ForCommand(const std::string& bed);
  // The bed's processor, which knows the bed's present, or else any live one.
  absl::StatusOr<client::Station> ForHistory(const std::string& bed);

  // Passes it to the alarm's processor or, if no processor holds the alarm, does it here and
  // passes it on when one does.
  absl::StatusOr<v1::Alarm> Acknowledge(const access::Identity& who, const v1::Alarm& alarm);
  // A person has dealt with the bed, so it need no longer be missed if its processor gave it up.
  void Release(const std::string& bed);

 private:
  client::Follower::Options FollowerOptions(size_t processor);
  void ForwardLateAcknowledgement();

  const std::vector<client::Station> processors_;
  feed::Feed feed_;
  mutable absl::Mutex mutex_;
  Merger merger_ ABSL_GUARDED_BY(mutex_);
  LateAcknowledgements late_ ABSL_GUARDED_BY(mutex_);
  // Calls block, so they are made on no thread that carries alarms. The followers wake it.
  runtime::PeriodicTask forwarder_;
  std::vector<std::unique_ptr<client::Follower>> followers_;
  runtime::PeriodicTask ticker_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_WARD_WARD_H_
