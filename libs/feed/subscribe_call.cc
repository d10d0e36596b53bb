#include "libs/feed/subscribe_call.h"

#include <memory>
#include <utility>

#include <absl/strings/str_cat.h>
#include <absl/synchronization/mutex.h>
#include <google/protobuf/arena.h>

#include "libs/runtime/grpc_status.h"

namespace oxiward::feed {
namespace {

class SubscribeCall final : public grpc::ServerWriteReactor<v1::SubscribeResponse> {
 public:
  SubscribeCall(Feed& feed, const v1::SubscribeRequest& request,
                std::function<absl::Status()> allowed)
      : allowed_(std::move(allowed)), subscription_(feed.Subscribe(request, [this] { Pump(); })) {
    Resume();
  }

  void OnWriteDone(bool ok) override {
    if (!ok) {
      absl::MutexLock lock(&mutex_);
      End(grpc::Status::CANCELLED);
    }
    Resume();
  }

  void OnCancel() override {
    absl::MutexLock lock(&mutex_);
    End(grpc::Status::CANCELLED);
  }

  void OnDone() override { delete this; }

 private:
  void Resume() {
    {
      absl::MutexLock lock(&mutex_);
      busy_ = false;
    }
    Pump();
  }

  void Pump() {
    absl::MutexLock lock(&mutex_);
    if (busy_ || finished_) return;
    if (const absl::Status status = allowed_ ? allowed_() : absl::OkStatus(); !status.ok()) {
      return End(runtime::ToGrpc(status));
    }
    // Clearing a message frees each reading in it singly, which costs more than making them.
    arena_.Reset();
    auto* response = google::protobuf::Arena::CreateMessage<v1::SubscribeResponse>(&arena_);
    const absl::StatusOr<bool> taken = subscription_->Take(*response);
    if (!taken.ok()) return End(runtime::ToGrpc(taken.status()));
    busy_ = *taken;
    if (busy_) StartWrite(response);
  }

  void End(const grpc::Status& status) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    if (!std::exchange(finished_, true)) Finish(status);
  }

  const std::function<absl::Status()> allowed_;
  absl::Mutex mutex_;
  // While being constructed, and while gRPC has the response in `arena_`.
  bool busy_ ABSL_GUARDED_BY(mutex_) = true;
  bool finished_ ABSL_GUARDED_BY(mutex_) = false;
  google::protobuf::Arena arena_ ABSL_GUARDED_BY(mutex_);
  // Last, so that it is destroyed first: that waits out a wake which is using the rest.
  const std::unique_ptr<Subscription> subscription_;
};

}  // namespace

grpc::ServerWriteReactor<v1::SubscribeResponse>* ServeSubscription(
    Feed& feed, const v1::SubscribeRequest& request, std::function<absl::Status()> allowed) {
  if (feed.counts().subscribers >= kMaxSubscribers) {
    allowed = [] {
      return absl::ResourceExhaustedError(absl::StrCat("this server has its ", kMaxSubscribers,
                                                       " subscribers; end one, or add a gateway"));
    };
  }
  return new SubscribeCall(feed, request, std::move(allowed));
}

}  // namespace oxiward::feed
