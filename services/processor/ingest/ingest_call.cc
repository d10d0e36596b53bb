#include "services/processor/ingest/ingest_call.h"

#include <utility>

#include <spdlog/spdlog.h>

#include "libs/access/policy.h"
#include "libs/runtime/grpc_status.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/ids.h"
#include "libs/wire/time.h"
#include "services/processor/ingest/ingest_calls.h"

namespace oxiward::processor {
namespace {

constexpr absl::Duration kHelloWithin = absl::Seconds(10);
constexpr absl::Duration kCheckEvery = absl::Seconds(1);
// A heartbeat costs as much as a block, so there are few. It is cheapest on the thread that has
// just read a block. The tick sends one only if no block has come to do so.
constexpr absl::Duration kHeartbeatOnBlock = absl::Milliseconds(2900);
constexpr absl::Duration kHeartbeatOnTick = absl::Milliseconds(3400);
// A live sensor's own blocks drive its call, so most ticks have nothing to do for it.
constexpr int kTicksSkippedInRealTime = 6;
// Replays are slowed to this, which is 1,000 times real time in blocks of 0.4 s.
constexpr int kReadsInATick = 250;

}  // namespace

IngestCall::IngestCall(const absl::StatusOr<access::Identity>& caller, IngestCalls& calls)
    : calls_(calls), caller_(caller.value_or(access::Identity())) {
  absl::Status status = caller.status();
  status.Update(access::Authorize(caller_, access::Rpc::kStream));
  {
    absl::MutexLock lock(&mutex_);
    spoke_at_ = checked_at_ = calls_.targets().around.monotonic_now();
    status.ok() ? ReadIfAllowed() : End(status);
  }
  if (!calls_.Add(this)) Stop();
}

void IngestCall::OnReadDone(bool ok) {
  absl::MutexLock lock(&mutex_);
  reading_ = false;
  if (ended_) return;
  if (!ok && session_ == nullptr) return End(absl::InvalidArgumentError("the call sent no hello"));
  if (ok) {
    if (const absl::Status status = Handle(); !status.ok()) return End(status);
    request_.Clear();  // Its memory is in the cache now, and will not be at the next read.
    ReadIfAllowed();
  } else {
    half_closed_ = true;
    session_->Close();
  }
  Speak(calls_.targets().around.monotonic_now(), kHeartbeatOnBlock);
}

absl::Status IngestCall::Handle() { return session_ ? session_->Handle(request_) : Greet(); }

absl::Status IngestCall::Greet() {
  if (!request_.has_hello()) return absl::InvalidArgumentError("a call must start with a hello");
  const v1::Hello& hello = request_.hello();
  RETURN_IF_ERROR(wire::CheckBedId(hello.bed()));
  RETURN_IF_ERROR(access::Authorize(caller_, access::Rpc::kStream, hello.bed()));
  RETURN_IF_ERROR(calls_.Enter(hello));
  absl::StatusOr<std::unique_ptr<Session>> session = Session::Open(hello, calls_.targets());
  if (!session.ok()) {
    calls_.Leave(hello);
    return session.status();
  }
  session_ = *std::move(session);
  spdlog::debug("{} is streaming{}", hello.bed(), session_->live() ? "" : " backlog");
  return absl::OkStatus();
}

void IngestCall::ReadIfAllowed() {
  if (reading_ || half_closed_) return;
  if (session_ != nullptr && !session_->real_time()) {
    if (reads_this_tick_ >= kReadsInATick) return;
    if (!session_->live() && !calls_.TakeBacklogTurn()) return;
    ++reads_this_tick_;
  }
  reading_ = true;
  StartRead(&request_);
}

void IngestCall::Speak(alarms::Moment now, absl::Duration quiet) {
  if (writing_ || ended_) return;
  const bool heartbeat_due = now - spoke_at_ >= quiet;
  // A sensor's commits can wait for the heartbeat, unless they are its last.
  if (!heartbeat_due && session_->real_time() && !half_closed_ && !session_->has_orders()) return;
  if (session_->AddNews(response_) || heartbeat_due) {
    *response_.mutable_time() = wire::ToProto(calls_.targets().around.wall_now());
    spoke_at_ = now;
    writing_ = true;
    StartWrite(&response_);
  } else if (half_closed_ && session_->settled()) {
    End(absl::OkStatus());
  }
}

void IngestCall::OnWriteDone(bool ok) {
  absl::MutexLock lock(&mutex_);
  writing_ = false;
  response_.Clear();
  if (!ok) End(absl::CancelledError());
}

int IngestCall::Tick(alarms::Moment now) {
  absl::MutexLock lock(&mutex_);
  if (session_ == nullptr && now - spoke_at_ > kHelloWithin) {
    End(absl::DeadlineExceededError("no hello within 10 s"));
  }
  if (ended_ || session_ == nullptr) return 0;
  Tend(now);
  return session_->real_time() && !half_closed_ ? kTicksSkippedInRealTime : 0;
}

void IngestCall::Tend(alarms::Moment now) {
  if (now - checked_at_ >= kCheckEvery) {
    checked_at_ = now;
    absl::Status status = calls_.Recheck(caller_);
    status.Update(session_->Check());
    if (!status.ok()) return End(status);
  }
  reads_this_tick_ = 0;
  ReadIfAllowed();
  Speak(now, kHeartbeatOnTick);
}

void IngestCall::Stop() {
  absl::MutexLock lock(&mutex_);
  End(absl::UnavailableError("the processor is stopping"));
}

void IngestCall::OnCancel() {
  absl::MutexLock lock(&mutex_);
  End(absl::CancelledError());
}

void IngestCall::End(const absl::Status& status) {
  if (std::exchange(ended_, true)) return;
  if (!status.ok() && !absl::IsCancelled(status) && !absl::IsUnavailable(status)) {
    const std::string code = absl::StatusCodeToString(status.code());
    calls_.targets().around.metrics.calls_refused.Add({{"code", code}}).Increment();
    spdlog::warn("ended the call of {}: {}", session_ ? session_->hello().bed() : "an edge",
                 runtime::Printable(runtime::Message(status)));
  }
  if (session_ != nullptr) {
    session_->Close();
    calls_.Leave(session_->hello());
  }
  Finish(runtime::ToGrpc(status));
}

void IngestCall::OnDone() {
  calls_.Remove(this);
  delete this;
}

}  // namespace oxiward::processor
