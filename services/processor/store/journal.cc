#include "services/processor/store/journal.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "libs/runtime/random.h"
#include "libs/runtime/status.h"

namespace oxiward::processor {
namespace {

using stored::Change;

// A bed's state replaces its older one in `unsent`, by `key`. Events have no key, and all stay.
constexpr std::string_view kJournalVersion1 = R"sql(
    CREATE TABLE identity (processor_id TEXT NOT NULL);
    CREATE TABLE state (key TEXT PRIMARY KEY, change BLOB NOT NULL);
    CREATE TABLE unsent (
      position INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT UNIQUE, change BLOB NOT NULL);)sql";

// Where the change belongs in the table `state`, or empty.
std::string StateKey(const Change& change) {
  switch (change.change_case()) {
    case Change::kBed:
      return "bed " + change.bed().bed();
    case Change::kMovedBed:
      return "bed " + change.moved_bed();
    case Change::kModel:
      return "model " + change.model().entry().defaults().model();
    case Change::kLearnedModel:
      return "model " + change.learned_model().entry().defaults().model();
    case Change::kAlarm:
      return change.alarm().bed().empty() ? "fault " + change.alarm().id() : "";
    default:
      return "";
  }
}

void AddParsed(const std::string& bytes, std::vector<Change>& changes, Metrics& metrics) {
  if (changes.emplace_back().ParseFromString(bytes)) return;
  changes.pop_back();
  metrics.CountDropped("damaged");
}

}  // namespace

absl::StatusOr<std::unique_ptr<Journal>> Journal::Open(const std::filesystem::path& path,
                                                       Metrics& metrics) {
  ASSIGN_OR_RETURN(auto file, runtime::Sqlite::Open(path, {kJournalVersion1}));
  RETURN_IF_ERROR(
      file->Execute("INSERT INTO identity SELECT ? WHERE NOT EXISTS (SELECT * FROM identity)",
                    {runtime::NewUuid()}));
  std::string id;
  RETURN_IF_ERROR(file->Query("SELECT processor_id FROM identity", {},
                              [&](const runtime::SqlRow& row) { id = row.String(0); }));
  ASSIGN_OR_RETURN(const int64_t unsent, file->QueryInt("SELECT count(*) FROM unsent"));
  return std::unique_ptr<Journal>(new Journal(std::move(file), id, unsent, metrics));
}

Journal::Journal(std::unique_ptr<runtime::Sqlite> file, std::string processor_id,
                 int64_t unsent_count, Metrics& metrics)
    : processor_id_(std::move(processor_id)),
      metrics_(metrics),
      unsent_count_(unsent_count),
      file_(std::move(file)),
      writer_(absl::Seconds(1), [this] { WriteAppended(); }) {}

Journal::~Journal() { WriteAppended(); }

absl::StatusOr<std::vector<Change>> Journal::ReadState() {
  absl::MutexLock lock(&file_mutex_);
  std::vector<Change> changes;
  RETURN_IF_ERROR(file_->Query("SELECT change FROM state", {}, [&](const runtime::SqlRow& row) {
    AddParsed(row.String(0), changes, metrics_);
  }));
  return changes;
}

void Journal::Append(std::vector<Change> changes) {
  {
    const std::lock_guard lock(mutex_);
    if (appended_count_ - written_count_ >= kMaxUnwritten) {
      return metrics_.CountDropped("journal_full", static_cast<double>(changes.size()));
    }
    appended_count_ += changes.size();
    std::ranges::move(changes, std::back_inserter(appended_));
    if (!health_.ok()) return;  // A failing disk is tried once a second, and no more.
  }
  writer_.Wake();
}

void Journal::Append(Change change) { Append(std::vector<Change>{std::move(change)}); }

void Journal::WaitUntilWritten(absl::Duration timeout) {
  std::unique_lock lock(mutex_);
  const uint64_t wanted = appended_count_;
  written_.wait_for(lock, absl::ToChronoMilliseconds(timeout),
                    [&] { return written_count_ >= wanted; });
}

void Journal::WriteAppended() {
  absl::MutexLock file_lock(&file_mutex_);
  std::vector<Change> fresh;
  {
    const std::lock_guard lock(mutex_);
    fresh.swap(appended_);
  }
  std::ranges::move(fresh, std::back_inserter(writing_));
  if (writing_.empty()) return;
  const absl::Status status = file_->Transaction([&] {
    file_mutex_.AssertHeld();
    for (const Change& change : writing_) RETURN_IF_ERROR(Write(change));
    return absl::OkStatus();
  });
  const size_t written = status.ok() ? std::exchange(writing_, {}).size() : 0;
  CountUnsent();
  const std::lock_guard lock(mutex_);
  health_ = status;
  written_count_ += written;
  written_.notify_all();
}

void Journal::CountUnsent() {
  unsent_count_ =
      file_->QueryInt("SELECT count(*) FROM unsent WHERE position > ?", {sent_position_})
          .value_or(unsent_count_);
}

absl::Status Journal::Write(const Change& change) {
  const std::string key = StateKey(change);
  const std::string bytes = change.SerializeAsString();
  const runtime::Blob blob{bytes};
  if (change.has_moved_bed() || change.alarm().state() == v1::ALARM_STATE_CLEARED) {
    RETURN_IF_ERROR(file_->Execute("DELETE FROM state WHERE key = ?", {key}));
  } else if (!key.empty()) {
    RETURN_IF_ERROR(file_->Execute("REPLACE INTO state VALUES (?, ?)", {key, blob}));
  }
  if (change.has_moved_bed() || change.has_learned_model()) return absl::OkStatus();
  return file_->Execute("REPLACE INTO unsent (key, change) VALUES (?, ?)",
                        {change.has_bed() ? runtime::SqlValue(key) : std::nullopt, blob});
}

absl::StatusOr<Journal::Unsent> Journal::ReadUnsent(int most) {
  absl::MutexLock lock(&file_mutex_);
  Unsent unsent;
  RETURN_IF_ERROR(file_->Query(
      "SELECT position, change FROM unsent WHERE position > ? ORDER BY position LIMIT ?",
      {sent_position_, most}, [&](const runtime::SqlRow& row) {
        unsent.last_position = row.Int(0);
        AddParsed(row.String(1), unsent.changes, metrics_);
      }));
  return unsent;
}

void Journal::MarkSent(int64_t last_position) {
  absl::MutexLock lock(&file_mutex_);
  sent_position_ = std::max(sent_position_, last_position);
  file_->Execute("DELETE FROM unsent WHERE position <= ?", {sent_position_}).IgnoreError();
  CountUnsent();
}

absl::Status Journal::health() const {
  const std::lock_guard lock(mutex_);
  return health_;
}

}  // namespace oxiward::processor
