#ifndef OXIWARD_SERVICES_PROCESSOR_INGEST_INGEST_CALLS_H_
#define OXIWARD_SERVICES_PROCESSOR_INGEST_INGEST_CALLS_H_

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include <absl/synchronization/mutex.h>

#include "libs/access/security.h"
#include "services/processor/ingest/session.h"

namespace grpc {
class Service;
}

namespace oxiward::processor {

class IngestCall;

// The Ingest service: the edges' open calls, and what they share. It must outlive its server.
// Thread-safe.
class IngestCalls {
 public:
  // Of each purpose. Live calls overlap only while a newer one takes over.
  static constexpr int kMaxCallsForABed = 8;
  // Shared by all backlog calls, so that a whole ward's backlog leaves the cores to live signal.
  static constexpr int kBacklogReadsInATick = 300;

  // `store_has_room` says whether backlog may be read.
  IngestCalls(const IngestTargets& targets, const access::Security& security,
              std::function<bool()> store_has_room);
  ~IngestCalls();

  grpc::Service* service() { return service_.get(); }
  // Call every 100 ms, from one thread.
  void Tick();
  // Ends every call, and each later one, with UNAVAILABLE.
  void Stop();
  int CountOf(v1::Hello::Purpose purpose) const;

  // For IngestCall. Add returns false after Stop. No call's lock may be held over Add or Remove.
  bool Add(IngestCall* call);
  void Remove(IngestCall* call);
  absl::Status Enter(const v1::Hello& hello);
  void Leave(const v1::Hello& hello);
  bool TakeBacklogTurn() { return backlog_turns_-- > 0; }
  absl::Status Recheck(const access::Identity& caller) const { return security_.Recheck(caller); }
  const IngestTargets& targets() const { return targets_; }

 private:
  struct Entry {
    IngestCall* call;
    int ticks_to_skip = 0;
  };

  const IngestTargets targets_;
  const access::Security& security_;
  const std::function<bool()> store_has_room_;
  const std::unique_ptr<grpc::Service> service_;
  std::atomic<int> backlog_turns_ = 0;

  // Taken before a call's lock.
  absl::Mutex calls_mutex_;
  std::vector<Entry> calls_ ABSL_GUARDED_BY(calls_mutex_);
  size_t first_to_tick_ ABSL_GUARDED_BY(calls_mutex_) = 0;
  bool stopped_ ABSL_GUARDED_BY(calls_mutex_) = false;

  // Taken after one.
  mutable absl::Mutex counts_mutex_;
  std::map<std::pair<bool, std::string>, int> counts_ ABSL_GUARDED_BY(counts_mutex_);
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_INGEST_INGEST_CALLS_H_
