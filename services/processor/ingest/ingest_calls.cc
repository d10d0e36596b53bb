#include "services/processor/ingest/ingest_calls.h"

#include <utility>

#include <absl/strings/str_cat.h>

#include "oxiward/v1/ingest.grpc.pb.h"
#include "services/processor/ingest/ingest_call.h"

namespace oxiward::processor {
namespace {

class IngestService final : public v1::Ingest::CallbackService {
 public:
  IngestService(const access::Security& security, IngestCalls& calls)
      : security_(security), calls_(calls) {}

  grpc::ServerBidiReactor<v1::IngestRequest, v1::IngestResponse>* Stream(
      grpc::CallbackServerContext* context) override {
    return new IngestCall(security_.Identify(*context), calls_);
  }

 private:
  const access::Security& security_;
  IngestCalls& calls_;
};

std::pair<bool, std::string> CountKey(const v1::Hello& hello) {
  return {hello.purpose() == v1::Hello::LIVE, hello.bed()};
}

}  // namespace

IngestCalls::IngestCalls(const IngestTargets& targets, const access::Security& security,
                         std::function<bool()> store_has_room)
    : targets_(targets),
      security_(security),
      store_has_room_(std::move(store_has_room)),
      service_(std::make_unique<IngestService>(security, *this)) {}

IngestCalls::~IngestCalls() = default;

void IngestCalls::Tick() {
  backlog_turns_ = store_has_room_() ? kBacklogReadsInATick : 0;
  const alarms::Moment now = targets_.around.monotonic_now();
  absl::MutexLock lock(&calls_mutex_);
  // The calls that are ticked first get the backlog's turns, so the start moves on.
  first_to_tick_ += kBacklogReadsInATick + 1;
  for (size_t i = 0; i < calls_.size(); ++i) {
    Entry& entry = calls_[(first_to_tick_ + i) % calls_.size()];
    if (entry.ticks_to_skip-- == 0) entry.ticks_to_skip = entry.call->Tick(now);
  }
}

void IngestCalls::Stop() {
  absl::MutexLock lock(&calls_mutex_);
  stopped_ = true;
  for (const Entry& entry : calls_) entry.call->Stop();
}

bool IngestCalls::Add(IngestCall* call) {
  absl::MutexLock lock(&calls_mutex_);
  calls_.push_back({call});
  return !stopped_;
}

void IngestCalls::Remove(IngestCall* call) {
  absl::MutexLock lock(&calls_mutex_);
  std::erase_if(calls_, [call](const Entry& entry) { return entry.call == call; });
}

absl::Status IngestCalls::Enter(const v1::Hello& hello) {
  absl::MutexLock lock(&counts_mutex_);
  int& count = counts_[CountKey(hello)];
  if (count >= kMaxCallsForABed) {
    return absl::ResourceExhaustedError(
        absl::StrCat(hello.bed(), " has ", kMaxCallsForABed, " such calls open already"));
  }
  ++count;
  return absl::OkStatus();
}

void IngestCalls::Leave(const v1::Hello& hello) {
  absl::MutexLock lock(&counts_mutex_);
  if (--counts_[CountKey(hello)] == 0) counts_.erase(CountKey(hello));
}

int IngestCalls::CountOf(v1::Hello::Purpose purpose) const {
  absl::MutexLock lock(&counts_mutex_);
  int total = 0;
  for (const auto& [key, count] : counts_) {
    if (key.first == (purpose == v1::Hello::LIVE)) total += count;
  }
  return total;
}

}  // namespace oxiward::processor
