#include "services/processor/store/signal_writer.h"

#include <utility>

#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/status.h"

namespace oxiward::processor {
namespace {

constexpr absl::Duration kWriteEvery = absl::Milliseconds(200);
constexpr absl::Duration kSweepEvery = absl::Minutes(10);
constexpr size_t kBytesInATurn = size_t{1} << 20;

size_t SizeOf(const SignalBatch& batch) {
  size_t bytes = sizeof(batch) + batch.trends.capacity() * sizeof(TrendChunk);
  for (const SignalBatch::Wave& wave : batch.waves) bytes += sizeof(wave) + wave.bytes.capacity();
  for (const v1::Alarm& event : batch.backlog_alarms) bytes += event.SpaceUsedLong();
  return bytes + (batch.sensor_use ? batch.sensor_use->record_json.size() : 0);
}

}  // namespace

SignalWriter::SignalWriter(Options options, Metrics& metrics)
    : options_(std::move(options)),
      metrics_(metrics),
      database_(options_.url),
      tables_(database_, options_.retention, metrics),
      task_(kWriteEvery, [this] { TakeTurn(); }) {}

SignalWriter::~SignalWriter() { database_.Abandon(); }

bool SignalWriter::Submit(SignalBatch batch) {
  const Ticket ticket{runtime::MonotonicNow(), SizeOf(batch)};
  absl::MutexLock lock(&mutex_);
  if (queued_bytes_ + ticket.bytes > options_.queue_bytes && !tickets_.empty()) {
    metrics_.CountDropped("queue_full");
    return false;
  }
  batch.receipts->Expect();
  queued_bytes_ += ticket.bytes;
  tickets_.push_back(ticket);
  queue_.push_back(std::move(batch));
  return true;
}

size_t SignalWriter::queued_bytes() const {
  absl::MutexLock lock(&mutex_);
  return queued_bytes_;
}

absl::Duration SignalWriter::lag() const {
  absl::MutexLock lock(&mutex_);
  return tickets_.empty() ? absl::ZeroDuration()
                          : runtime::MonotonicNow() - tickets_.front().submitted_at;
}

bool SignalWriter::has_room() const {
  return options_.database_ready() && queued_bytes() < options_.queue_bytes / 8;
}

void SignalWriter::TakeTurn() {
  if (!options_.database_ready()) return;
  if (runtime::MonotonicNow() >= next_sweep_) {
    next_sweep_ = runtime::MonotonicNow() + kSweepEvery;
    const absl::Status swept = tables_.DropExpired(runtime::WardNow());
    if (!swept.ok()) spdlog::warn("expired signals are kept for now: {}", runtime::Message(swept));
  }
  if (writing_.empty()) {
    absl::MutexLock lock(&mutex_);
    for (size_t bytes = 0; bytes < kBytesInATurn && !queue_.empty(); queue_.pop_front()) {
      bytes += tickets_[writing_.size()].bytes;
      writing_.push_back(std::move(queue_.front()));
    }
  }
  if (writing_.empty()) return;

  const absl::Status status = Write(writing_);
  if (std::exchange(last_write_, status) != status && !status.ok()) {
    spdlog::warn("signals are waiting to be stored: {}", runtime::Message(status));
  }
  if (!status.ok()) return;
  for (const SignalBatch& batch : writing_) batch.receipts->Deliver(batch.blocks);

  absl::MutexLock lock(&mutex_);
  for (; !writing_.empty(); writing_.pop_back(), tickets_.pop_front()) {
    queued_bytes_ -= tickets_.front().bytes;
  }
  if (queued_bytes_ >= kBytesInATurn) task_.Wake();
}

absl::Status SignalWriter::Write(std::span<SignalBatch> batches) {
  absl::Status status = tables_.Store(batches, runtime::WardNow());
  // The first refusal may only mean that another processor has dropped a partition.
  if (absl::IsInvalidArgument(status)) status = tables_.Store(batches, runtime::WardNow());
  if (!absl::IsInvalidArgument(status)) return status;
  // One batch that the server refuses must not hold up the other beds'.
  if (batches.size() > 1) {
    RETURN_IF_ERROR(Write(batches.first(batches.size() / 2)));
    return Write(batches.subspan(batches.size() / 2));
  }
  spdlog::error("the database refused signal of {}: {}", batches[0].bed, runtime::Message(status));
  metrics_.CountDropped("refused");
  batches[0].blocks.reset();
  return absl::OkStatus();
}

}  // namespace oxiward::processor
