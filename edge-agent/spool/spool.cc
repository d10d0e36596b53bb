#include "edge-agent/spool/spool.h"

#include <utility>

#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/status.h"

namespace oxiward::edge {
namespace {

constexpr char kSpoolName[] = "spool.db";
// Being copied from, and kept for an expert because that failed.
constexpr char kDamagedName[] = "spool.damaged.db";
constexpr char kUnreadableName[] = "spool.unreadable.db";

constexpr absl::Duration kDiskRetry = absl::Seconds(1);

// A damaged schema or header does not always make SQLite say "corrupt".
bool IsDamage(const absl::Status& status) {
  return absl::IsDataLoss(status) || absl::IsInternal(status) || absl::IsAlreadyExists(status);
}

// A database's write-ahead log is a part of it. Its shared-memory index is made again.
void MoveDatabase(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::error_code absent;
  std::filesystem::remove(to.string() + "-wal", absent);
  std::filesystem::rename(from.string() + "-wal", to.string() + "-wal", absent);
  std::filesystem::rename(from, to, absent);
  std::filesystem::remove(from.string() + "-shm", absent);
}

}  // namespace

Spool::Spool(Options options, Stream current)
    : options_(std::move(options)),
      current_id_(current.id),
      ledger_(std::move(current), options_.retention) {}

absl::StatusOr<std::unique_ptr<Spool>> Spool::Open(Options options, Stream current) {
  // All else, and a repair above all, is left to the writer so that it delays no reading.
  const absl::Status status = SpoolFile::Open(options.folder / kSpoolName).status();
  if (absl::IsFailedPrecondition(status)) return status;
  std::unique_ptr<Spool> spool(new Spool(std::move(options), std::move(current)));
  spool->writer_.emplace(kDiskRetry, [self = spool.get()] { self->Flush(); });
  return spool;
}

Spool::~Spool() {
  writer_.reset();
  {
    absl::MutexLock disk_lock(&disk_mutex_);
    retry_at_ = {};
    absl::MutexLock lock(&mutex_);
    ledger_.current().closed = true;
    ledger_.Commit(current_id_, {});  // Releases the warm-up.
    DropReleased();
  }
  Flush();
  absl::MutexLock lock(&mutex_);
  if (unwritten_.empty()) return;
  spdlog::error("lost {:.1f} s of signal (disk_full) that was held only in memory",
                ledger_.current().Seconds(unwritten_.size()));
}

void Spool::SetStart(absl::Duration start) {
  absl::MutexLock lock(&mutex_);
  ledger_.current().start = start;
}

void Spool::Append(EntryPtr entry) {
  absl::MutexLock lock(&mutex_);
  ledger_.Append(*entry);
  const uint64_t sequence = entry->block.sequence();
  unwritten_.emplace(sequence, std::move(entry));
  if (unwritten_.size() > options_.most_unwritten_blocks) {
    const uint64_t oldest = unwritten_.begin()->first;
    ledger_.Lose(current_id_, {oldest, oldest}, Loss::kDiskFull);
  }
  DropReleased();
  writer_->Wake();
}

void Spool::SetOrigin(int64_t id, absl::Time origin) {
  absl::MutexLock lock(&mutex_);
  ledger_.SetOrigin(id, origin);
  writer_->Wake();
}

void Spool::Commit(int64_t id, Range range) {
  absl::MutexLock lock(&mutex_);
  ledger_.Commit(id, range);
  DropReleased();
}

void Spool::Lose(int64_t id, Range range, Loss why) {
  absl::MutexLock lock(&mutex_);
  ledger_.Lose(id, range, why);
  DropReleased();
}

void Spool::Disown(uint64_t first) {
  absl::MutexLock lock(&mutex_);
  ledger_.Disown(first);
  DropReleased();
  writer_->Wake();
}

uint64_t Spool::Reclaim() {
  absl::MutexLock lock(&mutex_);
  return ledger_.Reclaim();
}

std::vector<Stream> Spool::streams() const {
  absl::MutexLock lock(&mutex_);
  return ledger_.streams();
}

bool Spool::Crowded() const {
  absl::MutexLock lock(&mutex_);
  return writable_ && unwritten_.size() > options_.most_unwritten_blocks / 2;
}

Spool::Health Spool::health() const {
  absl::MutexLock lock(&mutex_);
  return {ledger_.pending_s(), ledger_.losses(), ledger_.current_lost_s(), writable_, repairs_};
}

absl::StatusOr<std::vector<EntryPtr>> Spool::Read(int64_t id, Range range) {
  // With the disk's lock held, no block moves from memory to the file unseen.
  absl::MutexLock disk_lock(&disk_mutex_);
  std::map<uint64_t, EntryPtr> found;
  if (file_) {
    const absl::StatusOr<std::vector<EntryPtr>> stored = file_->Read(id, range);
    if (IsDamage(stored.status())) SetAside(stored.status());
    RETURN_IF_ERROR(stored.status());
    for (const EntryPtr& entry : *stored) found.emplace(entry->block.sequence(), entry);
  }
  absl::MutexLock lock(&mutex_);
  if (id == current_id_) {
    found.insert(unwritten_.lower_bound(range.first), unwritten_.upper_bound(range.last));
  }
  std::vector<EntryPtr> entries;
  for (uint64_t sequence = range.first; sequence <= range.last; ++sequence) {
    const Stream* stream = ledger_.Find(id);
    if (stream == nullptr || sequence > stream->blocks) break;
    if (const auto it = found.find(sequence); it != found.end()) {
      if (stream->held.Contains(sequence)) entries.push_back(it->second);
    } else if (file_) {
      ledger_.Lose(id, {sequence, sequence}, Loss::kDamaged);
    } else if (stream->pending.Contains(sequence)) {
      return absl::UnavailableError("the spool cannot be opened");
    }
  }
  return entries;
}

void Spool::DropReleased() {
  const RangeSet released = ledger_.current().held.Complement();
  for (const Range range : released.ranges()) {
    unwritten_.erase(unwritten_.lower_bound(range.first), unwritten_.upper_bound(range.last));
  }
}

void Spool::Flush() {
  absl::MutexLock disk_lock(&disk_mutex_);
  if (runtime::MonotonicNow() < retry_at_) return;
  const auto attempt = [this]() ABSL_EXCLUSIVE_LOCKS_REQUIRED(disk_mutex_) {
    if (!file_) RETURN_IF_ERROR(Attach());
    return WriteChanges();
  };
  absl::Status status = attempt();
  if (IsDamage(status)) {
    SetAside(status);
    status = attempt();
  }
  loaded_ = true;
  if (!status.ok()) retry_at_ = runtime::MonotonicNow() + kDiskRetry / 2;
  if (writable_.exchange(status.ok()) == status.ok()) return;
  if (status.ok()) {
    spdlog::info("the spool can be written again");
  } else {
    spdlog::error(
        "cannot write the spool ({}); live readings go on, but only an hour of backlog can be held,"
        " in memory, until the disk has room",
        runtime::Message(status));
  }
}

absl::Status Spool::Attach() {
  ASSIGN_OR_RETURN(auto file, SpoolFile::Open(options_.folder / kSpoolName));
  // The damaged file goes last, so a repair that is cut short is taken up again.
  const std::filesystem::path damaged = options_.folder / kDamagedName;
  std::error_code unknown;
  if (std::filesystem::exists(damaged, unknown)) {
    ASSIGN_OR_RETURN(const bool complete, file->Salvage(damaged, streams()));
    if (complete) {
      std::filesystem::remove(damaged, unknown);
    } else {
      MoveDatabase(damaged, options_.folder / kUnreadableName);
      spdlog::error("an unknown amount of backlog is lost; its file is kept as {}",
                    kUnreadableName);
    }
    ++repairs_;
  }
  ASSIGN_OR_RETURN(std::vector<Stream> stored, file->LoadStreams());
  written_.clear();
  for (const Stream& stream : stored) written_.emplace(stream.id, stream);
  file_ = std::move(file);
  absl::MutexLock lock(&mutex_);
  ledger_.Adopt(std::move(stored));
  return absl::OkStatus();
}

void Spool::SetAside(const absl::Status& damage) {
  spdlog::error("the spool is damaged ({}); saving what can be read", runtime::Message(damage));
  file_.reset();
  MoveDatabase(options_.folder / kSpoolName, options_.folder / kDamagedName);
}

absl::Status Spool::WriteChanges() {
  SpoolFile::Changes changes{.stream_of_entries = current_id_};
  {
    absl::MutexLock lock(&mutex_);
    for (const Stream& stream : ledger_.streams()) {
      const auto before = written_.find(stream.id);
      if (before == written_.end() || before->second != stream) changes.streams.push_back(stream);
    }
    for (const auto& [id, stream] : written_) {
      if (ledger_.Find(id) == nullptr) changes.finished_streams.push_back(id);
    }
    for (const auto& [sequence, entry] : unwritten_) changes.entries.push_back(entry);
  }
  if (changes.streams.empty() && changes.finished_streams.empty() && changes.entries.empty()) {
    return absl::OkStatus();
  }
  RETURN_IF_ERROR(file_->Write(changes));
  for (const Stream& stream : changes.streams) written_[stream.id] = stream;
  for (const int64_t id : changes.finished_streams) written_.erase(id);
  absl::MutexLock lock(&mutex_);
  for (const EntryPtr& entry : changes.entries) unwritten_.erase(entry->block.sequence());
  return absl::OkStatus();
}

}  // namespace oxiward::edge
