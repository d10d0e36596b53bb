#ifndef OXIWARD_LIBS_CLIENT_FOLLOWER_H_
#define OXIWARD_LIBS_CLIENT_FOLLOWER_H_

#include <functional>
#include <memory>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "libs/client/station.h"
#include "oxiward/v1/station.pb.h"

namespace oxiward::client {

// Keeps a subscription alive, on a thread of its own, for as long as it lives.
class Follower {
 public:
  struct Options {
    v1::SubscribeRequest request;
    // A server sends something every second, so this much silence is a lost link.
    absl::Duration most_silence = absl::Seconds(5);
    // So is a response that comes this much later than the call's promptest: its numbers are old.
    absl::Duration most_delay = absl::Seconds(5);

    // The callbacks may be null. They run one at a time on the follower's thread, and must not
    // destroy it.

    // The whole state in one response, after each connection. An alarm that you knew of and that is
    // not in it has been cleared, or has moved.
    std::function<void(const v1::SubscribeResponse&)> on_snapshot;
    // Each later response, heartbeats included.
    std::function<void(const v1::SubscribeResponse&)> on_change;
    // The link is lost, or the first attempt failed: blank every number. Until the next snapshot it
    // is called again only if the status code changes. The follower keeps trying whatever the code.
    std::function<void(const absl::Status&)> on_loss;
  };

  Follower(Station station, Options options);
  // No callback runs once this has returned.
  ~Follower();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace oxiward::client

#endif  // OXIWARD_LIBS_CLIENT_FOLLOWER_H_
