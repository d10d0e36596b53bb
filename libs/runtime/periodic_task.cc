#include "libs/runtime/periodic_task.h"

#include <utility>

#include "libs/runtime/clock.h"

namespace oxiward::runtime {

PeriodicTask::PeriodicTask(absl::Duration period, std::function<void()> task)
    : thread_([this, period, task = std::move(task)] {
        const absl::Duration start = MonotonicNow();
        while (!stopping_) {
          task();
          wake_.TakeWithin(period - (MonotonicNow() - start) % period);
        }
      }) {}

PeriodicTask::~PeriodicTask() {
  stopping_ = true;
  wake_.Set();
  thread_.join();
}

}  // namespace oxiward::runtime
