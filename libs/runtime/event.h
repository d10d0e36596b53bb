#ifndef OXIWARD_LIBS_RUNTIME_EVENT_H_
#define OXIWARD_LIBS_RUNTIME_EVENT_H_

#include <condition_variable>
#include <mutex>

#include <absl/time/time.h>

namespace oxiward::runtime {

// A flag that threads wait for. Use it for every timed wait: Abseil's timeouts follow the wall
// clock, so they last an hour longer when that is set back an hour. Thread-safe.
class Event {
 public:
  void Set();
  void Reset();
  bool IsSet() const;

  // Returns whether it is set. The timeout may be infinite.
  bool WaitFor(absl::Duration timeout) const;
  // Likewise, and resets it in the same step: for a worker that others wake.
  bool TakeWithin(absl::Duration timeout);

 private:
  bool Wait(std::unique_lock<std::mutex>& lock, absl::Duration timeout) const;

  mutable std::mutex mutex_;
  mutable std::condition_variable changed_;
  bool set_ = false;
};

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_EVENT_H_
