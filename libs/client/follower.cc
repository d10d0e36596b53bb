#include "libs/client/follower.h"

#include <algorithm>
#include <optional>
#include <thread>
#include <utility>

#include <absl/synchronization/mutex.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/event.h"
#include "libs/wire/time.h"

namespace oxiward::client {
namespace {

// The channel has its own back-off. This only keeps a refused call from spinning.
constexpr absl::Duration kRetryAfter = absl::Milliseconds(250);

// A bed can move away while the snapshot is still arriving, and come back later in it. A move comes
// last in its response, so it undoes all that has been merged of the bed so far.
void ApplyMoves(v1::SubscribeResponse& snapshot) {
  const auto& moved = snapshot.moved_beds();
  const auto drop_moved = [&moved](auto& items, auto bed_of) {
    const auto has_moved = [&](const auto& item) {
      return std::find(moved.begin(), moved.end(), (item.*bed_of)()) != moved.end();
    };
    items.erase(std::remove_if(items.begin(), items.end(), has_moved), items.end());
  };
  drop_moved(*snapshot.mutable_beds(), &v1::Bed::id);
  drop_moved(*snapshot.mutable_readings(), &v1::BedReading::bed);
  drop_moved(*snapshot.mutable_alarms(), &v1::Alarm::bed);
  drop_moved(*snapshot.mutable_pleth(), &v1::Pleth::bed);
  snapshot.clear_moved_beds();
}

}  // namespace

// One thread reads and calls back. A blocking read has no timeout, so another watches for silence.
class Follower::Impl {
 public:
  Impl(Station station, Options options)
      : station_(std::move(station)),
        options_(std::move(options)),
        reader_([this] { Follow(); }),
        watchdog_([this] { Watch(); }) {}

  ~Impl() {
    stopping_.Set();
    {
      absl::MutexLock lock(&mutex_);
      if (call_) call_->TryCancel();
    }
    reader_.join();
    watchdog_.join();
  }

 private:
  // How much longer a response took to arrive than the promptest one did. The two clocks may differ
  // by any amount.
  class Lateness {
   public:
    absl::Duration Of(const v1::SubscribeResponse& response, absl::Duration now) {
      // Twice what a server's clock may be slewed by.
      constexpr double kDrift = 0.001;
      if (!response.has_time()) return absl::ZeroDuration();
      const absl::Duration delay = now - (wire::FromProto(response.time()) - absl::UnixEpoch());
      least_ = std::min(delay, least_ + (now - std::exchange(heard_at_, now)) * kDrift);
      return delay - least_;
    }

   private:
    absl::Duration least_ = absl::InfiniteDuration();
    absl::Duration heard_at_;
  };

  void Follow() {
    do {
      const absl::Status end = SubscribeOnce();
      if (stopping_.IsSet()) return;
      if (std::exchange(reported_, end.code()) != end.code() && options_.on_loss) {
        options_.on_loss(end);
      }
    } while (!stopping_.WaitFor(kRetryAfter));
  }

  // Returns why the call ended, which is never OK.
  absl::Status SubscribeOnce() {
    grpc::ClientContext context;
    {
      absl::MutexLock lock(&mutex_);
      if (stopping_.IsSet()) return absl::CancelledError();
      call_ = &context;
      went_silent_ = false;
    }
    ExpectBy(runtime::MonotonicNow() + options_.most_silence);
    snapshot_.emplace();
    Lateness lateness;
    const absl::Status status =
        station_.Subscribe(context, options_.request, [&](const v1::SubscribeResponse& response) {
          if (lateness.Of(response, runtime::MonotonicNow()) > options_.most_delay) {
            return absl::UnavailableError(station_.address() + " is heard too late to be live");
          }
          // Time spent in a callback is not the server's silence.
          ExpectBy(absl::InfiniteDuration());
          Deliver(response);
          ExpectBy(runtime::MonotonicNow() + options_.most_silence);
          return absl::OkStatus();
        });

    absl::MutexLock lock(&mutex_);
    call_ = nullptr;
    deadline_ = absl::InfiniteDuration();
    if (went_silent_) {
      return absl::UnavailableError(absl::StrCat("nothing from ", station_.address(), " for ",
                                                 absl::FormatDuration(options_.most_silence)));
    }
    return status.ok() ? absl::UnavailableError(station_.address() + " ended the subscription")
                       : status;
  }

  void Deliver(const v1::SubscribeResponse& response) {
    if (!snapshot_) {
      if (options_.on_change) options_.on_change(response);
      return;
    }
    snapshot_->MergeFrom(response);
    ApplyMoves(*snapshot_);
    if (!response.snapshot_complete()) return;
    // Merging two timestamps would keep the nanoseconds of the first where the second has none.
    *snapshot_->mutable_time() = response.time();
    reported_ = absl::StatusCode::kOk;
    if (options_.on_snapshot) options_.on_snapshot(*snapshot_);
    snapshot_.reset();
  }

  void ExpectBy(absl::Duration deadline) {
    absl::MutexLock lock(&mutex_);
    deadline_ = deadline;
  }

  // A new deadline is always `most_silence` away, so no sleep here can pass one by.
  void Watch() {
    absl::Duration sleep = options_.most_silence;
    while (!stopping_.WaitFor(std::min(sleep, options_.most_silence))) {
      absl::MutexLock lock(&mutex_);
      sleep = deadline_ - runtime::MonotonicNow();
      if (sleep > absl::ZeroDuration()) continue;
      went_silent_ = true;
      if (call_) call_->TryCancel();
      sleep = deadline_ = absl::InfiniteDuration();
    }
  }

  const Station station_;
  const Options options_;
  runtime::Event stopping_;

  // Only the reader uses these. The snapshot is present while it is still arriving.
  std::optional<v1::SubscribeResponse> snapshot_;
  absl::StatusCode reported_ = absl::StatusCode::kOk;

  absl::Mutex mutex_;
  grpc::ClientContext* call_ ABSL_GUARDED_BY(mutex_) = nullptr;
  absl::Duration deadline_ ABSL_GUARDED_BY(mutex_) = absl::InfiniteDuration();
  bool went_silent_ ABSL_GUARDED_BY(mutex_) = false;

  std::thread reader_;
  std::thread watchdog_;
};

Follower::Follower(Station station, Options options)
    : impl_(std::make_unique<Impl>(std::move(station), std::move(options))) {}

Follower::~Follower() = default;

}  // namespace oxiward::client
