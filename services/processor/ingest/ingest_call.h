#ifndef OXIWARD_SERVICES_PROCESSOR_INGEST_INGEST_CALL_H_
#define OXIWARD_SERVICES_PROCESSOR_INGEST_INGEST_CALL_H_

#include <memory>

#include <absl/synchronization/mutex.h>
#include <grpcpp/support/server_callback.h>

#include "libs/access/identity.h"
#include "services/processor/ingest/session.h"

namespace oxiward::processor {

class IngestCalls;

// Carries one Session over gRPC: one read and one write at a time, heartbeats, and flow control. It
// deletes itself when the call is done.
class IngestCall final : public grpc::ServerBidiReactor<v1::IngestRequest, v1::IngestResponse> {
 public:
  IngestCall(const absl::StatusOr<access::Identity>& caller, IngestCalls& calls);

  // From IngestCalls, which keeps the call from being deleted meanwhile.
  // Tick returns how many of the next ticks it can do without.
  int Tick(alarms::Moment now);
  void Stop();

 private:
  void OnReadDone(bool ok) override;
  void OnWriteDone(bool ok) override;
  void OnCancel() override;
  void OnDone() override;

  absl::Status Handle() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  absl::Status Greet() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Tend(alarms::Moment now) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void ReadIfAllowed() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Writes if there is news, or if the edge has heard nothing for `quiet`.
  void Speak(alarms::Moment now, absl::Duration quiet) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void End(const absl::Status& status) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  IngestCalls& calls_;
  const access::Identity caller_;

  absl::Mutex mutex_;
  std::unique_ptr<Session> session_ ABSL_GUARDED_BY(mutex_);
  v1::IngestRequest request_ ABSL_GUARDED_BY(mutex_);
  v1::IngestResponse response_ ABSL_GUARDED_BY(mutex_);
  bool reading_ ABSL_GUARDED_BY(mutex_) = false;
  bool writing_ ABSL_GUARDED_BY(mutex_) = false;
  bool half_closed_ ABSL_GUARDED_BY(mutex_) = false;
  bool ended_ ABSL_GUARDED_BY(mutex_) = false;
  int reads_this_tick_ ABSL_GUARDED_BY(mutex_) = 0;
  alarms::Moment spoke_at_ ABSL_GUARDED_BY(mutex_);
  alarms::Moment checked_at_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_INGEST_INGEST_CALL_H_
