#include "edge-agent/uplink/live_sender.h"

#include <algorithm>
#include <utility>

#include <spdlog/spdlog.h>

#include "edge-agent/uplink/hello.h"
#include "libs/runtime/clock.h"
#include "libs/runtime/random.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/block.h"
#include "libs/wire/time.h"

namespace oxiward::edge {
namespace {

constexpr absl::Duration kSilenceCheck = absl::Milliseconds(250);
// Asking again soon would only disturb whoever holds the bed, or fill the processor's log.
constexpr int kPausesAfterRefusal = 10;
constexpr uint64_t kCrowdedBlocks = 100;

// From half of `pause` to all of it, so that a ward's edges do not all call back at one moment.
absl::Duration Jittered(absl::Duration pause) {
  return pause * (0.5 + static_cast<uint8_t>(runtime::RandomBytes(1)[0]) / 510.0);
}

}  // namespace

LiveSender::LiveSender(Options options, Spool& spool)
    : options_(std::move(options)),
      spool_(spool),
      stream_(spool.streams().back()),
      recent_(stream_.rate_hz),
      logged_(options_.addresses.size(), absl::StatusCode::kOk),
      thread_([this] { Run(); }) {}

LiveSender::~LiveSender() {
  stop_.Set();
  wake_.Set();
  thread_.join();
}

void LiveSender::Push(EntryPtr entry) {
  recent_.Push(std::move(entry), runtime::MonotonicNow());
  wake_.Set();
}

void LiveSender::End() {
  ended_ = true;
  wake_.Set();
}

bool LiveSender::Crowded() const { return recent_.unread() > kCrowdedBlocks; }

LiveSender::State LiveSender::state() const {
  absl::MutexLock lock(&mutex_);
  return state_;
}

void LiveSender::Run() {
  const size_t count = options_.addresses.size();
  size_t failures = 0;
  for (size_t address = 0; !stop_.IsSet(); address = (address + 1) % count) {
    if (ended_ && recent_.FirstLive(state().backlog_end, runtime::MonotonicNow()) >=
                      recent_.next_sequence()) {
      break;
    }
    Progress progress;
    absl::Status status = RunCall(address, progress);
    recent_.Detach();
    if (stop_.IsSet() || (status.ok() && progress.closed)) break;
    if (status.ok()) status = absl::UnavailableError("the processor ended the call");
    stop_.WaitFor(Recover(status, address, ++failures % count == 0));
  }
  absl::MutexLock lock(&mutex_);
  state_.backlog_end = kLastSequence;
  state_.finished = true;
}

absl::Status LiveSender::RunCall(size_t address, Progress& progress) {
  const std::vector<Stream> streams = spool_.streams();
  const std::unique_ptr<Call> call =
      options_.dial(options_.addresses[address],
                    MakeHello(streams, streams.size() - 1, runtime::MonotonicNow()), wake_);
  while (!stop_.IsSet()) {
    const Call::News news = call->Poll();
    for (const v1::IngestResponse& response : news.responses) {
      if (response.has_welcome()) Welcome(response.welcome(), address, progress);
      if (progress.welcomed) Hear(response, progress);
    }
    if (news.end) return *news.end;
    if (progress.welcomed) RETURN_IF_ERROR(SendReady(*call, progress));
    wake_.TakeWithin(kSilenceCheck);
  }
  return absl::CancelledError("stopping");
}

void LiveSender::Welcome(const v1::Welcome& welcome, size_t address, Progress& progress) {
  progress.welcomed = true;
  progress.origin = wire::FromProto(welcome.origin());
  spool_.SetOrigin(stream_.id, progress.origin);
  earliest_ = std::max(earliest_, spool_.Reclaim());
  progress.first_live = recent_.Attach(state().backlog_end, earliest_, runtime::MonotonicNow());
  // The processor has accepted this edge as the bed's, and with that all that it has taken so far.
  last_sent_ = std::max(last_sent_, progress.first_live - 1);
  std::fill(logged_.begin(), logged_.end(), absl::StatusCode::kOk);
  spdlog::info("live: {} to {}", stream_.bed, options_.addresses[address]);

  absl::MutexLock lock(&mutex_);
  state_.link = absl::OkStatus();
  state_.address = address;
  state_.backlog_end = progress.first_live;
  ++state_.connections;
}

void LiveSender::Hear(const v1::IngestResponse& response, const Progress& progress) {
  if (response.has_time()) options_.on_time(wire::FromProto(response.time()) - progress.origin);
  if (response.has_orders()) options_.on_orders(response.orders());
  for (const v1::Committed& committed : response.committed()) {
    const Range range = {committed.first_sequence(),
                         std::min(committed.last_sequence(), last_sent_)};
    spool_.Commit(stream_.id, range);
    // Whatever this passed over becomes backlog.
    SetBacklogEnd(range.last + 1);
  }
}

absl::Status LiveSender::SendReady(Call& call, Progress& progress) {
  if (recent_.Stale(runtime::MonotonicNow())) {
    return absl::UnavailableError("the link is too slow to stay live");
  }
  const bool ended = ended_;
  while (call.HasRoom()) {
    const EntryPtr entry = recent_.Next();
    if (!entry) break;
    const int64_t gap = entry->first_index() - progress.end_index.value_or(entry->first_index());
    if (static_cast<double>(gap) > wire::kMaxGapS * stream_.rate_hz) {
      return absl::UnavailableError("calling again, as one call cannot span so long a gap");
    }
    progress.end_index = entry->end_index();
    call.Send(*entry, entry->block.sequence() < progress.first_live);
    last_sent_ = std::max(last_sent_, entry->block.sequence());
  }
  if (ended && recent_.unread() == 0) {
    call.Finish();
    progress.closed = true;
  }
  return absl::OkStatus();
}

absl::Duration LiveSender::Recover(const absl::Status& status, size_t address, bool tried_all) {
  const std::string text =
      options_.addresses[address] + ": " + runtime::Printable(runtime::Message(status));
  const bool is_new = std::exchange(logged_[address], status.code()) != status.code();
  {
    absl::MutexLock lock(&mutex_);
    state_.link = absl::Status(status.code(), text);
  }
  if (absl::IsAlreadyExists(status)) {
    if (is_new) spdlog::error("{}; until the bed is free, samples are thrown away", text);
    spool_.Disown(last_sent_ + 1);
    return Jittered(kPausesAfterRefusal * options_.retry_pause);
  }
  if (absl::IsAborted(status)) {
    if (is_new) spdlog::error("{}; does another unit run on a copy of this state folder?", text);
    return Jittered(kPausesAfterRefusal * options_.retry_pause);
  }
  if (IsRefusal(status)) {
    if (is_new) spdlog::error("refused by {}", text);
    // If a block is at fault the backlog will find it, and the next call must not send it again.
    earliest_ = std::max(earliest_, last_sent_ + 1);
    return tried_all ? Jittered(kPausesAfterRefusal * options_.retry_pause) : absl::ZeroDuration();
  }
  if (is_new) spdlog::warn("no link to {}", text);
  return tried_all ? Jittered(options_.retry_pause) : absl::ZeroDuration();
}

void LiveSender::SetBacklogEnd(uint64_t sequence) {
  absl::MutexLock lock(&mutex_);
  state_.backlog_end = std::max(state_.backlog_end, sequence);
}

}  // namespace oxiward::edge
