#include "edge-agent/spool/spool_file.h"

#include <zlib.h>

#include <map>
#include <string>
#include <utility>

#include <absl/strings/str_format.h>

#include "libs/runtime/status.h"

namespace oxiward::edge {
namespace {

// `data` is a serialised Block or SensorRecord. SQLite does not notice a changed byte in it, and a
// changed sample, coefficient or bed would look like the truth, so each row has a checksum.
constexpr std::string_view kSpoolVersion1 = R"sql(
  CREATE TABLE streams (
    id INTEGER NOT NULL UNIQUE, bed TEXT NOT NULL, rate_hz REAL NOT NULL, source INTEGER NOT NULL,
    boot_id TEXT NOT NULL, start_ms INTEGER NOT NULL, origin_s INTEGER,
    blocks INTEGER NOT NULL, samples INTEGER NOT NULL, end_index INTEGER NOT NULL,
    closed INTEGER NOT NULL, pending TEXT NOT NULL, held TEXT NOT NULL, crc INTEGER NOT NULL,
    position INTEGER PRIMARY KEY);
  CREATE TABLE records (
    stream INTEGER, number INTEGER, crc INTEGER NOT NULL, data BLOB NOT NULL,
    PRIMARY KEY (stream, number)) WITHOUT ROWID;
  CREATE TABLE blocks (
    stream INTEGER, sequence INTEGER, record INTEGER NOT NULL, crc INTEGER NOT NULL,
    data BLOB NOT NULL, PRIMARY KEY (stream, sequence)) WITHOUT ROWID;
)sql";

int64_t Checksum(const std::string& data, int64_t record_number) {
  return static_cast<int64_t>(crc32_z(static_cast<uint32_t>(record_number),
                                      reinterpret_cast<const Bytef*>(data.data()), data.size()));
}

int64_t Checksum(const Stream& stream) {
  const int64_t origin_s = absl::ToUnixSeconds(stream.origin.value_or(absl::UnixEpoch()));
  return Checksum(absl::StrFormat("%d %s %.17g %d %s %d %d %d %d %d %s %s", stream.id, stream.bed,
                                  stream.rate_hz, stream.source, stream.boot_id,
                                  absl::ToInt64Milliseconds(stream.start), origin_s, stream.blocks,
                                  stream.samples, stream.end_index, stream.pending.ToString(),
                                  stream.held.ToString()),
                  0);
}

// The row has `crc`, `data` and the number of a record.
bool ParseChecked(const runtime::SqlRow& row, google::protobuf::Message& message) {
  const std::string data = row.String(1);
  return row.Int(0) == Checksum(data, row.Int(2)) && message.ParseFromString(data);
}

}  // namespace

std::optional<Stream> ParseStreamRow(const runtime::SqlRow& row) {
  std::optional<RangeSet> pending = RangeSet::Parse(row.String(11));
  std::optional<RangeSet> held = RangeSet::Parse(row.String(12));
  if (!pending || !held) return std::nullopt;
  Stream stream{.id = row.Int(0),
                .bed = row.String(1),
                .rate_hz = row.Double(2),
                .source = static_cast<v1::Source>(row.Int(3)),
                .boot_id = row.String(4),
                .start = absl::Milliseconds(row.Int(5)),
                .blocks = static_cast<uint64_t>(row.Int(7)),
                .samples = row.Int(8),
                .end_index = row.Int(9),
                .closed = row.Int(10) != 0,
                .pending = *std::move(pending),
                .held = *std::move(held)};
  if (!row.IsNull(6)) stream.origin = absl::FromUnixSeconds(row.Int(6));
  if (row.Int(13) != Checksum(stream)) return std::nullopt;
  return stream;
}

absl::StatusOr<std::unique_ptr<SpoolFile>> SpoolFile::Open(const std::filesystem::path& path) {
  ASSIGN_OR_RETURN(auto database, runtime::Sqlite::Open(path, {kSpoolVersion1}));
  return std::unique_ptr<SpoolFile>(new SpoolFile(std::move(database)));
}

absl::StatusOr<std::vector<Stream>> SpoolFile::LoadStreams() {
  std::vector<Stream> streams;
  bool damaged = false;
  const auto add = [&](const runtime::SqlRow& row) {
    std::optional<Stream> stream = ParseStreamRow(row);
    damaged |= !stream;
    if (stream) streams.push_back(*std::move(stream));
  };
  RETURN_IF_ERROR(database_->Query("SELECT * FROM streams ORDER BY position", {}, add));
  if (damaged) return absl::DataLossError("the spool's list of streams is damaged");
  return streams;
}

absl::Status SpoolFile::Write(const Changes& changes) {
  const auto write = [&]() -> absl::Status {
    for (const int64_t id : changes.finished_streams) {
      RETURN_IF_ERROR(database_->Execute("DELETE FROM blocks WHERE stream = ?", {id}));
      RETURN_IF_ERROR(database_->Execute("DELETE FROM records WHERE stream = ?", {id}));
      RETURN_IF_ERROR(database_->Execute("DELETE FROM streams WHERE id = ?", {id}));
    }
    for (const Stream& stream : changes.streams) RETURN_IF_ERROR(WriteStream(stream));
    return WriteEntries(changes.stream_of_entries, changes.entries);
  };
  absl::Status status = database_->Transaction(write);
  // On a disk that is nearly full it is the write-ahead log that takes the last of the room.
  if (!status.ok()) database_->Execute("PRAGMA wal_checkpoint(TRUNCATE)").IgnoreError();
  return status;
}

absl::Status SpoolFile::WriteStream(const Stream& stream) {
  const RangeSet released = stream.held.Complement();
  for (const Range range : released.ranges()) {
    RETURN_IF_ERROR(
        database_->Execute("DELETE FROM blocks WHERE stream = ? AND sequence BETWEEN ? AND ?",
                           {stream.id, range.first, range.last}));
  }
  return database_->Execute(
      "INSERT OR REPLACE INTO streams VALUES (?1, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,"
      "  (SELECT position FROM streams WHERE id = ?1))",
      {stream.id, stream.bed, stream.rate_hz, static_cast<int>(stream.source), stream.boot_id,
       absl::ToInt64Milliseconds(stream.start),
       stream.origin ? runtime::SqlValue(absl::ToUnixSeconds(*stream.origin)) : std::nullopt,
       stream.blocks, stream.samples, stream.end_index, stream.closed, stream.pending.ToString(),
       stream.held.ToString(), Checksum(stream)});
}

absl::Status SpoolFile::WriteEntries(int64_t stream, std::span<const EntryPtr> entries) {
  std::optional<int64_t> record_number;
  for (const EntryPtr& entry : entries) {
    if (std::exchange(record_number, entry->record_number) != entry->record_number) {
      const std::string record = entry->record->SerializeAsString();
      RETURN_IF_ERROR(
          database_->Execute("INSERT OR IGNORE INTO records VALUES (?, ?, ?, ?)",
                             {stream, entry->record_number, Checksum(record, entry->record_number),
                              runtime::Blob{record}}));
    }
    const std::string block = entry->block.SerializeAsString();
    RETURN_IF_ERROR(
        database_->Execute("INSERT OR REPLACE INTO blocks VALUES (?, ?, ?, ?, ?)",
                           {stream, entry->block.sequence(), entry->record_number,
                            Checksum(block, entry->record_number), runtime::Blob{block}}));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<EntryPtr>> SpoolFile::Read(int64_t stream, Range range) {
  std::map<int64_t, std::shared_ptr<const v1::SensorRecord>> records;
  const auto add_record = [&](const runtime::SqlRow& row) {
    auto record = std::make_shared<v1::SensorRecord>();
    if (ParseChecked(row, *record)) records[row.Int(2)] = std::move(record);
  };
  RETURN_IF_ERROR(database_->Query("SELECT crc, data, number FROM records WHERE stream = ?",
                                   {stream}, add_record));
  std::vector<EntryPtr> entries;
  const auto add_entry = [&](const runtime::SqlRow& row) {
    auto entry = std::make_shared<Entry>();
    entry->record_number = row.Int(2);
    entry->record = records[entry->record_number];
    if (entry->record && ParseChecked(row, entry->block)) entries.push_back(std::move(entry));
  };
  RETURN_IF_ERROR(
      database_->Query("SELECT crc, data, record FROM blocks"
                       " WHERE stream = ? AND sequence BETWEEN ? AND ? ORDER BY sequence",
                       {stream, range.first, range.last}, add_entry));
  return entries;
}

}  // namespace oxiward::edge
