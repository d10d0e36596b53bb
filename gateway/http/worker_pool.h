#ifndef OXIWARD_GATEWAY_HTTP_WORKER_POOL_H_
#define OXIWARD_GATEWAY_HTTP_WORKER_POOL_H_

#include <deque>
#include <functional>
#include <thread>
#include <vector>

#include <absl/base/thread_annotations.h>
#include <absl/synchronization/mutex.h>

namespace oxiward::gateway::http {

// A fixed set of threads behind a bounded queue. Thread-safe.
class WorkerPool {
 public:
  WorkerPool(size_t threads, size_t most_waiting);
  // Waits for the tasks that are running, and drops the rest.
  ~WorkerPool();

  // False if the queue is full.
  bool Submit(std::function<void()> task);

 private:
  void Work();
  bool HasNews() const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    return stopping_ || !waiting_.empty();
  }

  const size_t most_waiting_;
  absl::Mutex mutex_;
  std::deque<std::function<void()>> waiting_ ABSL_GUARDED_BY(mutex_);
  bool stopping_ ABSL_GUARDED_BY(mutex_) = false;
  std::vector<std::thread> threads_;
};

}  // namespace oxiward::gateway::http

#endif  // OXIWARD_GATEWAY_HTTP_WORKER_POOL_H_
