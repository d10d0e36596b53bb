#include "services/exporter/outbox.h"

#include "libs/runtime/status.h"

namespace oxiward::exporter {
namespace {

using runtime::Sqlite;
using runtime::SqlRow;

constexpr char kOutboxVersion1[] = R"sql(
  CREATE TABLE alarm_messages (
    sequence INTEGER PRIMARY KEY, control_id TEXT NOT NULL, message BLOB NOT NULL,
    alarm_id TEXT NOT NULL, rejections INTEGER NOT NULL DEFAULT 0);
  CREATE INDEX alarm_messages_by_alarm ON alarm_messages (alarm_id, sequence);
  CREATE TABLE reading_messages (
    sequence INTEGER PRIMARY KEY AUTOINCREMENT, control_id TEXT NOT NULL, message BLOB NOT NULL);
  -- until_ms is on the monotonic clock.
  CREATE TABLE holds (alarm_id TEXT PRIMARY KEY, until_ms INTEGER NOT NULL);
  -- last_event is an oxiward.v1.Alarm. cleared_at is in Unix seconds.
  CREATE TABLE alarms (
    id TEXT PRIMARY KEY, bed TEXT NOT NULL, last_event BLOB NOT NULL, simulated INTEGER NOT NULL,
    seen_live INTEGER NOT NULL, cleared_at INTEGER);
  CREATE INDEX alarms_by_end ON alarms (cleared_at);
  CREATE TABLE log_cursor (
    id INTEGER PRIMARY KEY CHECK (id = 1), position INTEGER NOT NULL, not_before INTEGER NOT NULL);
)sql";

v1::Alarm ParseStoredAlarm(const std::string& bytes) {
  v1::Alarm alarm;
  // Having no revision, a damaged one is exported again.
  if (!alarm.ParseFromString(bytes)) alarm.Clear();
  return alarm;
}

// `sql` gives at most one row, with the columns of alarm_messages.
absl::StatusOr<std::optional<Queued>> SelectQueued(Sqlite& db, std::string_view sql,
                                                   Sqlite::Values values = {}) {
  std::optional<Queued> found;
  RETURN_IF_ERROR(db.Query(sql, values, [&](const SqlRow& row) {
    found = Queued{
        row.Int(0), row.String(3), {row.String(1), row.String(2)}, static_cast<int>(row.Int(4))};
  }));
  return found;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Outbox>> Outbox::Open(const std::filesystem::path& file) {
  ASSIGN_OR_RETURN(auto db,
                   Sqlite::Open(file, {kOutboxVersion1}, Sqlite::Durability::kProcessCrash));
  RETURN_IF_ERROR(db->Execute("DELETE FROM holds"));
  return std::unique_ptr<Outbox>(new Outbox(std::move(db)));
}

absl::StatusOr<std::optional<Exported>> Outbox::FindAlarm(const std::string& id) {
  const absl::MutexLock lock(&mutex_);
  std::optional<Exported> found;
  RETURN_IF_ERROR(db_->Query(
      "SELECT last_event, simulated, seen_live FROM alarms WHERE id = ?", {id},
      [&](const SqlRow& row) {
        found = Exported{ParseStoredAlarm(row.String(0)), row.Int(1) != 0, row.Int(2) != 0};
      }));
  return found;
}

absl::StatusOr<std::vector<v1::Alarm>> Outbox::OpenSystemAlarms() {
  const absl::MutexLock lock(&mutex_);
  std::vector<v1::Alarm> alarms;
  RETURN_IF_ERROR(db_->Query(
      "SELECT last_event FROM alarms WHERE cleared_at IS NULL AND bed = '' AND seen_live", {},
      [&](const SqlRow& row) { alarms.push_back(ParseStoredAlarm(row.String(0))); }));
  return alarms;
}

absl::Status Outbox::AddAlarm(const Exported& alarm, std::span<const Message> messages) {
  const v1::Alarm& event = alarm.last_event;
  const std::string bytes = event.SerializeAsString();
  const runtime::SqlValue cleared_at = event.state() == v1::ALARM_STATE_CLEARED
                                           ? runtime::SqlValue(event.time().seconds())
                                           : runtime::SqlValue(std::nullopt);
  const absl::MutexLock lock(&mutex_);
  Sqlite& db = *db_;
  added_.Set();
  return db.Transaction([&] {
    for (const Message& message : messages) {
      RETURN_IF_ERROR(
          db.Execute("INSERT INTO alarm_messages (control_id, message, alarm_id) VALUES (?, ?, ?)",
                     {message.control_id, runtime::Blob{message.text}, event.id()}));
    }
    return db.Execute("INSERT OR REPLACE INTO alarms VALUES (?, ?, ?, ?, ?, ?)",
                      {event.id(), event.bed(), runtime::Blob{bytes}, alarm.simulated,
                       alarm.seen_live, cleared_at});
  });
}

absl::Status Outbox::ForgetAlarmsClearedBefore(absl::Time time) {
  const absl::MutexLock lock(&mutex_);
  return db_->Execute("DELETE FROM alarms WHERE cleared_at < ?", {absl::ToUnixSeconds(time)});
}

absl::StatusOr<int64_t> Outbox::AddReadings(std::span<const Message> messages, int64_t most) {
  const absl::MutexLock lock(&mutex_);
  Sqlite& db = *db_;
  int64_t dropped = 0;
  added_.Set();
  const absl::Status status = db.Transaction([&] {
    for (const Message& message : messages) {
      RETURN_IF_ERROR(db.Execute("INSERT INTO reading_messages (control_id, message) VALUES (?, ?)",
                                 {message.control_id, runtime::Blob{message.text}}));
    }
    RETURN_IF_ERROR(
        db.Execute("DELETE FROM reading_messages "
                   "WHERE sequence <= (SELECT max(sequence) FROM reading_messages) - ?",
                   {most}));
    dropped = db.changed_rows();
    return absl::OkStatus();
  });
  if (!status.ok()) return status;
  return dropped;
}

absl::StatusOr<std::optional<Queued>> Outbox::Next(absl::Duration now) {
  const absl::MutexLock lock(&mutex_);
  auto next = SelectQueued(
      *db_,
      "SELECT * FROM alarm_messages WHERE alarm_id NOT IN (SELECT alarm_id FROM holds) "
      "ORDER BY sequence LIMIT 1");
  if (!next.ok() || *next) return next;
  next = SelectQueued(*db_,
                      "SELECT * FROM alarm_messages WHERE alarm_id = "
                      "(SELECT alarm_id FROM holds WHERE until_ms <= ? ORDER BY until_ms LIMIT 1) "
                      "ORDER BY sequence LIMIT 1",
                      {absl::ToInt64Milliseconds(now)});
  if (!next.ok() || *next) return next;
  return SelectQueued(*db_, "SELECT *, '', 0 FROM reading_messages ORDER BY sequence LIMIT 1");
}

absl::StatusOr<std::optional<Queued>> Outbox::AnyOther(const Queued& queued) {
  const absl::MutexLock lock(&mutex_);
  // Beside min(), SQLite gives the other columns of that same row.
  return SelectQueued(
      *db_,
      "SELECT * FROM (SELECT min(sequence), control_id, message, alarm_id, rejections "
      "FROM alarm_messages GROUP BY alarm_id UNION ALL SELECT * FROM "
      "(SELECT *, '', 0 FROM reading_messages ORDER BY sequence DESC LIMIT 1)) "
      "WHERE control_id != ? ORDER BY random() LIMIT 1",
      {queued.message.control_id});
}

absl::Status Outbox::Hold(const Queued& queued, absl::Duration until) {
  const absl::MutexLock lock(&mutex_);
  RETURN_IF_ERROR(db_->Execute("INSERT OR REPLACE INTO holds VALUES (?, ?)",
                               {queued.alarm_id, absl::ToInt64Milliseconds(until)}));
  return db_->Execute("UPDATE alarm_messages SET rejections = rejections + 1 WHERE sequence = ?",
                      {queued.sequence});
}

absl::Status Outbox::Remove(const Queued& queued) {
  const absl::MutexLock lock(&mutex_);
  if (queued.alarm_id.empty()) {
    return db_->Execute("DELETE FROM reading_messages WHERE sequence = ?", {queued.sequence});
  }
  RETURN_IF_ERROR(db_->Execute("DELETE FROM holds WHERE alarm_id = ?", {queued.alarm_id}));
  return db_->Execute("DELETE FROM alarm_messages WHERE sequence = ?", {queued.sequence});
}

absl::StatusOr<Outbox::Depth> Outbox::depth() {
  const absl::MutexLock lock(&mutex_);
  Depth depth;
  ASSIGN_OR_RETURN(depth.alarms, db_->QueryInt("SELECT count(*) FROM alarm_messages"));
  ASSIGN_OR_RETURN(depth.readings, db_->QueryInt("SELECT count(*) FROM reading_messages"));
  return depth;
}

absl::StatusOr<int64_t> Outbox::MostRejections() {
  const absl::MutexLock lock(&mutex_);
  return db_->QueryInt(
      "SELECT max(rejections) FROM alarm_messages WHERE alarm_id IN (SELECT alarm_id FROM holds)");
}

absl::StatusOr<std::optional<LogCursor>> Outbox::cursor() {
  const absl::MutexLock lock(&mutex_);
  std::optional<LogCursor> cursor;
  RETURN_IF_ERROR(
      db_->Query("SELECT position, not_before FROM log_cursor", {}, [&](const SqlRow& row) {
        cursor = LogCursor{static_cast<uint64_t>(row.Int(0)), absl::FromUnixSeconds(row.Int(1))};
      }));
  return cursor;
}

absl::Status Outbox::SetCursor(const LogCursor& cursor) {
  const absl::MutexLock lock(&mutex_);
  return db_->Execute("INSERT OR REPLACE INTO log_cursor VALUES (1, ?, ?)",
                      {cursor.position, absl::ToUnixSeconds(cursor.not_before)});
}

}  // namespace oxiward::exporter
