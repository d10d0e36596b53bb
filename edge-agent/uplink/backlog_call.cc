#include "edge-agent/uplink/backlog_call.h"

#include <algorithm>
#include <utility>

#include "libs/runtime/clock.h"
#include "libs/runtime/status.h"
#include "libs/wire/block.h"
#include "libs/wire/time.h"

namespace oxiward::edge {
namespace {

// Few enough that reading them does not keep the spool's writer waiting.
constexpr uint64_t kBlocksInARead = 250;
constexpr absl::Duration kLongestNap = absl::Milliseconds(250);
constexpr absl::Duration kShortestNap = absl::Milliseconds(20);

}  // namespace

BacklogCall::BacklogCall(std::unique_ptr<Call> call, Spool& spool, const Stream& stream,
                         Range range, double speed)
    : call_(std::move(call)),
      spool_(spool),
      stream_(stream),
      range_(range),
      speed_(speed),
      unloaded_(range) {}

absl::Status BacklogCall::Run(runtime::Event& wake, const runtime::Event& stop) {
  while (!stop.IsSet()) {
    const Call::News news = call_->Poll();
    for (const v1::IngestResponse& response : news.responses) RETURN_IF_ERROR(Hear(response));
    if (news.end) {
      const bool in_vain = news.end->ok() && !committed_ && (paced_samples_ > 0 || !welcomed());
      return in_vain ? absl::UnavailableError("nothing was committed") : *news.end;
    }
    absl::Duration nap = kLongestNap;
    if (welcomed()) {
      ASSIGN_OR_RETURN(nap, SendDue());
    }
    wake.TakeWithin(nap);
  }
  return absl::CancelledError("stopping");
}

absl::Status BacklogCall::Hear(const v1::IngestResponse& response) {
  for (const v1::Committed& committed : response.committed()) {
    spool_.Commit(stream_.id, {std::max(committed.first_sequence(), range_.first),
                               std::min(committed.last_sequence(), range_.last)});
    committed_ = true;
  }
  if (!response.has_welcome() || welcomed()) return absl::OkStatus();
  began_ = runtime::MonotonicNow();
  spool_.SetOrigin(stream_.id, wire::FromProto(response.welcome().origin()));
  RETURN_IF_ERROR(LoadMore());
  return LoadWarmUp();
}

absl::Status BacklogCall::LoadWarmUp() {
  if (loaded_.empty()) return absl::OkStatus();
  const Range before = {std::max(range_.first, kWarmUpBlocks + 1) - kWarmUpBlocks,
                        range_.first - 1};
  ASSIGN_OR_RETURN(std::vector<EntryPtr> warm_up, spool_.Read(stream_.id, before));
  std::erase_if(warm_up, [this](const EntryPtr& entry) {
    return static_cast<double>(loaded_.front()->first_index() - entry->first_index()) >
           kWarmUpS * stream_.rate_hz;
  });
  loaded_.insert(loaded_.begin(), warm_up.begin(), warm_up.end());
  return absl::OkStatus();
}

absl::Status BacklogCall::LoadMore() {
  while (loaded_.empty() && unloaded_.size() > 0) {
    const Range next = {unloaded_.first,
                        std::min(unloaded_.last, unloaded_.first + kBlocksInARead - 1)};
    ASSIGN_OR_RETURN(const std::vector<EntryPtr> entries, spool_.Read(stream_.id, next));
    loaded_.assign(entries.begin(), entries.end());
    unloaded_.first = next.last + 1;
  }
  return absl::OkStatus();
}

absl::StatusOr<absl::Duration> BacklogCall::SendDue() {
  while (call_->HasRoom()) {
    RETURN_IF_ERROR(LoadMore());
    // What follows a gap that no call may span is left for the next call.
    if (loaded_.empty() ||
        (end_index_ && static_cast<double>(loaded_.front()->first_index() - *end_index_) >
                           wire::kMaxGapS * stream_.rate_hz)) {
      call_->Finish();
      break;
    }
    const absl::Duration early = *began_ +
                                 absl::Seconds(paced_samples_) / stream_.rate_hz / speed_ -
                                 runtime::MonotonicNow();
    if (early > absl::ZeroDuration()) return std::clamp(early, kShortestNap, kLongestNap);
    const Entry& entry = *loaded_.front();
    const bool warm_up = entry.block.sequence() < range_.first;
    call_->Send(entry, warm_up);
    if (!warm_up) paced_samples_ += entry.samples();
    end_index_ = entry.end_index();
    loaded_.pop_front();
  }
  return kLongestNap;
}

}  // namespace oxiward::edge
