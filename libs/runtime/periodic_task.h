#ifndef OXIWARD_LIBS_RUNTIME_PERIODIC_TASK_H_
#define OXIWARD_LIBS_RUNTIME_PERIODIC_TASK_H_

#include <atomic>
#include <functional>
#include <thread>

#include <absl/time/time.h>

#include "libs/runtime/event.h"

namespace oxiward::runtime {

// Runs `task` on a thread of its own, at once and then every `period` of the monotonic clock. Turns
// that a slow task misses are skipped. Declare it after the members that the task uses.
class PeriodicTask {
 public:
  PeriodicTask(absl::Duration period, std::function<void()> task);
  // Waits for a turn that is under way, so the task must not destroy this.
  ~PeriodicTask();

  // Asks for an extra turn now. Thread-safe.
  void Wake() { wake_.Set(); }

 private:
  Event wake_;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_PERIODIC_TASK_H_
