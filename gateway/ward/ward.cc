#include "gateway/ward/ward.h"

#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway {
namespace {

constexpr absl::Duration kTickPeriod = absl::Milliseconds(100);
// A processor that has not answered by then is about to be declared lost.
constexpr absl::Duration kCommandTimeout = kSilence;

Now ReadClocks() { return {runtime::MonotonicNow(), runtime::WardNow()}; }

std::vector<std::string> Addresses(const std::vector<client::Station>& processors) {
  std::vector<std::string> addresses(processors.size());
  for (size_t i = 0; i < processors.size(); ++i) addresses[i] = processors[i].address();
  return addresses;
}

absl::StatusOr<v1::Alarm> AcknowledgeAt(const client::Station& processor,
                                        const access::Identity& who, const std::string& alarm_id) {
  v1::AcknowledgeRequest request;
  request.set_alarm_id(alarm_id);
  return processor.As(who).WithTimeout(kCommandTimeout).Acknowledge(request);
}

}  // namespace

Ward::Ward(std::vector<client::Station> processors)
    : processors_(std::move(processors)),
      merger_(Addresses(processors_), feed_, ReadClocks()),
      forwarder_(absl::Seconds(1), [this] { ForwardLateAcknowledgement(); }),
      ticker_(kTickPeriod, [this] {
        {
          const absl::MutexLock lock(&mutex_);
          merger_.Tick(ReadClocks());
        }
        feed_.Tick();
      }) {
  for (size_t i = 0; i < processors_.size(); ++i) {
    followers_.push_back(std::make_unique<client::Follower>(processors_[i], FollowerOptions(i)));
  }
}

client::Follower::Options Ward::FollowerOptions(size_t processor) {
  client::Follower::Options options{.most_silence = kSilence};
  options.request.set_pleth(true);
  options.on_snapshot = [this, processor](const v1::SubscribeResponse& state) {
    {
      const absl::MutexLock lock(&mutex_);
      merger_.TakeSnapshot(processor, state, ReadClocks());
      if (late_.Hear(processor, state)) forwarder_.Wake();
    }
    spdlog::info("following processor {}, with {} beds", processors_[processor].address(),
                 state.beds_size());
  };
  options.on_change = [this, processor](const v1::SubscribeResponse& change) {
    const absl::MutexLock lock(&mutex_);
    merger_.TakeChange(processor, change, ReadClocks());
    if (late_.Hear(processor, change)) forwarder_.Wake();
  };
  options.on_loss = [this, processor](const absl::Status& status) {
    {
      const absl::MutexLock lock(&mutex_);
      merger_.Lose(processor, ReadClocks());
    }
    spdlog::warn("lost processor {}: {}", processors_[processor].address(),
                 runtime::Message(status));
  };
  return options;
}

std::vector<Link> Ward::links() const {
  const absl::MutexLock lock(&mutex_);
  return merger_.links();
}

absl::StatusOr<std::vector<client::Station>> Ward::LiveProcessors() const {
  const std::vector<Link> all = links();
  std::vector<client::Station> live;
  for (size_t i = 0; i < all.size(); ++i) {
    if (all[i].live) live.push_back(processors_[i].WithTimeout(kCommandTimeout));
  }
  if (live.empty()) return absl::UnavailableError("no processor is reachable");
  return live;
}

absl::StatusOr<client::Station> Ward::ForCommand(const std::string& bed) {
  {
    const absl::MutexLock lock(&mutex_);
    const MergedBed* merged = merger_.Find(bed);
    if (const std::optional<size_t> owner = merged ? merged->Owner() : std::nullopt) {
      if (merger_.links()[*owner].live) return processors_[*owner].WithTimeout(kCommandTimeout);
      return absl::UnavailableError(absl::StrCat(
          "the processor of ", bed, ", ", processors_[*owner].address(), ", is unreachable"));
    }
  }
  ASSIGN_OR_RETURN(const std::vector<client::Station> live, LiveProcessors());
  return live.front();
}

absl::StatusOr<client::Station> Ward::ForHistory(const std::string& bed) {
  // Time to send 96 h of single seconds from a busy database.
  constexpr absl::Duration kHistoryTimeout = absl::Seconds(60);
  absl::StatusOr<client::Station> station = ForCommand(bed);
  if (!station.ok()) station = ForCommand("");
  if (!station.ok()) return station;
  return station->WithTimeout(kHistoryTimeout);
}

absl::StatusOr<v1::Alarm> Ward::Acknowledge(const access::Identity& who, const v1::Alarm& alarm) {
  std::optional<size_t> holder;
  std::optional<v1::Alarm> event;
  {
    const absl::MutexLock lock(&mutex_);
    if (MergedBed* bed = merger_.Find(alarm.bed())) {
      holder = bed->HolderOf(alarm.id());
      if (!holder) {
        const Now now = ReadClocks();
        if (std::optional<v1::Alarm> reported = bed->LastReportOfSounding(alarm.id())) {
          late_.Add(who, *std::move(reported), now.moment);
        }
        event = bed->Acknowledge(alarm.id(), who.name, now);
      }
    }
  }
  if (holder) return AcknowledgeAt(processors_[*holder], who, alarm.id());
  if (!event) return absl::NotFoundError("the alarm has just been cleared");
  // This may never reach a processor, and so the audit log.
  spdlog::info("{} acknowledged alarm {} at the gateway", who.name, alarm.id());
  return *std::move(event);
}

void Ward::ForwardLateAcknowledgement() {
  std::optional<LateAcknowledgements::Entry> due;
  {
    const absl::MutexLock lock(&mutex_);
    due = late_.TakeDue(runtime::MonotonicNow());
  }
  if (!due || !due->processor) return;
  const std::string& id = due->reported.id();
  const absl::Status status = AcknowledgeAt(processors_[*due->processor], due->who, id).status();
  // The alarm is sounding again, so a person will answer it.
  if (!status.ok()) {
    spdlog::warn("cannot pass on {}'s acknowledgement of alarm {}: {}", due->who.name, id,
                 runtime::Message(status));
  }
  // One a turn, so that stopping waits for one call at most.
  forwarder_.Wake();
}

void Ward::Release(const std::string& bed) {
  const absl::MutexLock lock(&mutex_);
  if (MergedBed* merged = merger_.Find(bed)) {
    merged->Release();
    merged->Publish(ReadClocks());
  }
}

}  // namespace oxiward::gateway
