#include "edge-agent/uplink/backlog_sender.h"

#include <algorithm>
#include <utility>

#include <spdlog/spdlog.h>

#include "edge-agent/uplink/backlog_call.h"
#include "edge-agent/uplink/hello.h"
#include "libs/runtime/clock.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"

namespace oxiward::edge {
namespace {

constexpr absl::Duration kIdleCheck = absl::Milliseconds(250);
constexpr absl::Duration kBacklogRetryPause = absl::Seconds(1);
// After so many blocks in a row the fault is not in the blocks, and dropping more would be waste.
constexpr int kMostRefusedInARow = 10;
constexpr absl::Duration kSetAsideFor = absl::Minutes(10);

}  // namespace

BacklogSender::BacklogSender(Options options, Spool& spool)
    : options_(std::move(options)), spool_(spool), thread_([this] { Run(); }) {}

BacklogSender::~BacklogSender() {
  stop_.Set();
  wake_.Set();
  thread_.join();
}

bool BacklogSender::Drained() const {
  if (!spool_.Loaded()) return false;
  const std::vector<Stream> streams = spool_.streams();
  return std::all_of(streams.begin(), streams.end(),
                     [this](const Stream& stream) { return Sendable(stream).empty(); });
}

absl::Status BacklogSender::Refusal(int64_t stream) const {
  absl::MutexLock lock(&mutex_);
  const auto found = set_aside_.find(stream);
  return found == set_aside_.end() ? absl::OkStatus() : found->second.why;
}

RangeSet BacklogSender::Sendable(const Stream& stream) const {
  RangeSet sendable = stream.pending;
  absl::MutexLock lock(&mutex_);
  const auto found = set_aside_.find(stream.id);
  if (found == set_aside_.end()) return sendable;
  for (const Range range : found->second.blocks.ranges()) sendable.Remove(range);
  return sendable;
}

void BacklogSender::Reconsider() {
  absl::MutexLock lock(&mutex_);
  std::erase_if(set_aside_,
                [](const auto& each) { return runtime::MonotonicNow() >= each.second.until; });
}

// Each stream gets a call in each round, so one that keeps failing holds up no other.
void BacklogSender::Run() {
  absl::Duration pause;
  while (!stop_.WaitFor(pause)) {
    pause = kIdleCheck;
    Reconsider();
    // In this order, or blocks that are committed in between would look like backlog.
    const LiveSender::State live = options_.live();
    const std::vector<Stream> streams = spool_.streams();
    if (!live.link.ok() && !live.finished) continue;
    if (!live.finished) address_ = live.address;
    for (size_t i = 0; i < streams.size() && !stop_.IsSet(); ++i) {
      const RangeSet sendable = Sendable(streams[i]);
      if (sendable.empty()) continue;
      Range range = sendable.ranges().front();
      if (i + 1 == streams.size()) range.last = std::min(range.last, live.backlog_end - 1);
      if (range.size() == 0) continue;
      pause = SendSome(streams, i, range) ? absl::ZeroDuration() : kBacklogRetryPause;
    }
  }
}

bool BacklogSender::SendSome(const std::vector<Stream>& streams, size_t index, Range whole) {
  const Stream& stream = streams[index];
  Search& search = searches_[stream.id];
  const Range range = {whole.first, std::min(whole.last, whole.first + search.call_blocks - 1)};
  v1::Hello hello = MakeHello(streams, index, runtime::MonotonicNow());
  hello.set_purpose(v1::Hello::BACKLOG);
  const std::string& address = options_.addresses[address_];
  BacklogCall call(options_.dial(address, std::move(hello), wake_), spool_, stream, range,
                   options_.speed);
  const absl::Status status = call.Run(wake_, stop_);

  if (status.ok()) {
    spdlog::info("backlog: sent {:.0f} s", stream.Seconds(range.size()));
    search = {.call_blocks = std::min(2 * search.call_blocks, kMostBlocksInACall)};
    logged_ = absl::StatusCode::kOk;
    return true;
  }
  if (absl::IsAlreadyExists(status)) {
    spool_.Lose(stream.id, range, Loss::kConflict);
    return true;
  }
  if (IsRefusal(status)) return Refused(stream, whole, range.size(), call.welcomed(), status);
  if (std::exchange(logged_, status.code()) != status.code() && !stop_.IsSet()) {
    spdlog::warn("backlog waits: {}: {}", address, runtime::Printable(runtime::Message(status)));
  }
  address_ = (address_ + 1) % options_.addresses.size();
  return false;
}

bool BacklogSender::Refused(const Stream& stream, Range range, uint64_t tried_blocks, bool welcomed,
                            const absl::Status& status) {
  // That is about this edge's certificate, which can be renewed while it runs.
  if (absl::IsUnauthenticated(status) && !options_.live().finished) return false;
  const std::string why = runtime::Printable(runtime::Message(status));
  Search& search = searches_[stream.id];
  if (!welcomed || !absl::IsInvalidArgument(status) ||
      search.refused_in_a_row == kMostRefusedInARow) {
    spdlog::error("the backlog of stream {} for {} is refused, and is kept for later: {}",
                  stream.name(), runtime::Printable(stream.bed), why);
    absl::MutexLock lock(&mutex_);
    SetAside& aside = set_aside_[stream.id];
    aside.why = status;
    aside.blocks.Add(range);
    aside.until = runtime::MonotonicNow() + kSetAsideFor;
  } else if (tried_blocks > 1) {
    search.call_blocks = tried_blocks / 2;
  } else {
    spdlog::error("block {} of stream {} is refused: {}", range.first, stream.name(), why);
    spool_.Lose(stream.id, {range.first, range.first}, Loss::kRefused);
    ++search.refused_in_a_row;
  }
  return true;
}

}  // namespace oxiward::edge
