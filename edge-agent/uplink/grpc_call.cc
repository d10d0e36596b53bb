#include "edge-agent/uplink/grpc_call.h"

#include <deque>
#include <utility>

#include <absl/synchronization/mutex.h>
#include <absl/synchronization/notification.h>
#include <grpc/grpc.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/grpc_status.h"
#include "libs/wire/block.h"
#include "oxiward/v1/ingest.grpc.pb.h"

namespace oxiward::edge {
namespace {

// These are timed here and not by gRPC's deadlines and keepalives, whose timers follow the wall
// clock. One silence and one dead address fit in the 10 s that failing over may take.
constexpr absl::Duration kWelcomeLimit = absl::Seconds(4);
constexpr absl::Duration kHeartbeatLimit = absl::Seconds(5);
constexpr size_t kMostQueuedRequests = 32;

class FailedCall : public Call {
 public:
  explicit FailedCall(absl::Status status) : status_(std::move(status)) {}

  bool HasRoom() const override { return false; }
  void Send(const Entry& /*entry*/, bool /*warm_up*/) override {}
  void Finish() override {}
  News Poll() override { return {.end = status_}; }

 private:
  const absl::Status status_;
};

class GrpcCall : public Call, grpc::ClientBidiReactor<v1::IngestRequest, v1::IngestResponse> {
 public:
  GrpcCall(const std::shared_ptr<grpc::Channel>& channel, v1::Hello hello, runtime::Event& wake)
      : stub_(v1::Ingest::NewStub(channel)), wake_(wake), rate_hz_(hello.rate_hz()) {
    stub_->async()->Stream(&context_, this);
    // Writes start from outside the reactions, so the call is held open until reading ends.
    AddHold();
    StartRead(&response_);
    v1::IngestRequest request;
    *request.mutable_hello() = std::move(hello);
    Queue(std::move(request));
    StartCall();
  }

  ~GrpcCall() override {
    context_.TryCancel();
    done_.WaitForNotification();
  }

  bool HasRoom() const override {
    absl::MutexLock lock(&mutex_);
    return writable_ && requests_.size() < kMostQueuedRequests;
  }

  void Send(const Entry& entry, bool warm_up) override {
    if (std::exchange(record_number_, entry.record_number) != entry.record_number) {
      v1::IngestRequest request;
      *request.mutable_record() = *entry.record;
      Queue(std::move(request));
    }
    if (warm_up && JoinWaitingWarmUp(entry.block)) return;
    v1::IngestRequest request;
    *request.mutable_block() = entry.block;
    request.mutable_block()->set_warm_up(warm_up);
    Queue(std::move(request));
  }

  void Finish() override {
    absl::MutexLock lock(&mutex_);
    if (!std::exchange(finishing_, true) && requests_.empty()) WriteNext();
  }

  News Poll() override {
    absl::MutexLock lock(&mutex_);
    News news{.responses = std::exchange(responses_, {}), .end = end_};
    const absl::Duration limit = answered_ ? kHeartbeatLimit : kWelcomeLimit;
    if (!news.end && runtime::MonotonicNow() - heard_at_ > limit) {
      news.end = absl::UnavailableError("no answer for " + absl::FormatDuration(limit));
    }
    return news;
  }

 private:
  // A processor's cost is mostly for each message, and a whole ward may be warming up at once.
  bool JoinWaitingWarmUp(const v1::Block& block) {
    absl::MutexLock lock(&mutex_);
    return requests_.size() > 1 && requests_.back().block().warm_up() &&
           wire::JoinBlocks(block, rate_hz_, *requests_.back().mutable_block());
  }

  void Queue(v1::IngestRequest request) {
    absl::MutexLock lock(&mutex_);
    requests_.push_back(std::move(request));
    if (requests_.size() == 1) WriteNext();
  }

  void WriteNext() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    if (!writable_) return;
    if (!requests_.empty()) {
      // Requests that are waiting together share packets.
      grpc::WriteOptions options;
      if (requests_.size() > 1) options.set_buffer_hint();
      StartWrite(&requests_.front(), options);
    } else if (finishing_) {
      writable_ = false;
      StartWritesDone();
    }
  }

  void OnWriteDone(bool ok) override {
    absl::MutexLock lock(&mutex_);
    requests_.pop_front();
    writable_ &= ok;
    WriteNext();
    if (requests_.size() == kMostQueuedRequests / 2) wake_.Set();
  }

  void OnReadDone(bool ok) override {
    {
      absl::MutexLock lock(&mutex_);
      writable_ &= ok;
      answered_ = true;
      heard_at_ = runtime::MonotonicNow();
      if (ok) responses_.push_back(std::move(response_));
    }
    wake_.Set();
    if (ok) {
      StartRead(&response_);
    } else {
      RemoveHold();
    }
  }

  void OnDone(const grpc::Status& status) override {
    {
      absl::MutexLock lock(&mutex_);
      end_ = runtime::FromGrpc(status);
    }
    wake_.Set();
    done_.Notify();
  }

  const std::unique_ptr<v1::Ingest::Stub> stub_;
  runtime::Event& wake_;
  const double rate_hz_;
  grpc::ClientContext context_;
  v1::IngestResponse response_;
  std::optional<int64_t> record_number_;
  absl::Notification done_;

  mutable absl::Mutex mutex_;
  std::deque<v1::IngestRequest> requests_ ABSL_GUARDED_BY(mutex_);  // The first is being written.
  std::vector<v1::IngestResponse> responses_ ABSL_GUARDED_BY(mutex_);
  std::optional<absl::Status> end_ ABSL_GUARDED_BY(mutex_);
  absl::Duration heard_at_ ABSL_GUARDED_BY(mutex_) = runtime::MonotonicNow();
  bool answered_ ABSL_GUARDED_BY(mutex_) = false;
  bool writable_ ABSL_GUARDED_BY(mutex_) = true;
  bool finishing_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace

Dialer GrpcDialer(const access::Security& security, std::string edge_id) {
  // Otherwise gRPC would shut down and start again between one call and the next.
  grpc_init();
  return [&security, edge_id = std::move(edge_id)](const std::string& address, v1::Hello hello,
                                                   runtime::Event& wake) -> std::unique_ptr<Call> {
    const absl::StatusOr<std::shared_ptr<grpc::Channel>> channel = security.Dial(address);
    if (!channel.ok()) return std::make_unique<FailedCall>(channel.status());
    hello.set_edge_id(edge_id);
    return std::make_unique<GrpcCall>(*channel, std::move(hello), wake);
  };
}

}  // namespace oxiward::edge
