// SpoolFile::Salvage. It reads the damaged file through SQLite's own interface, since
// runtime::Sqlite rightly refuses to open one.

#include <sqlite3.h>

#include <algorithm>
#include <memory>

#include <absl/functional/function_ref.h>
#include <absl/strings/str_format.h>

#include "edge-agent/spool/spool_file.h"
#include "libs/runtime/status.h"

namespace oxiward::edge {
namespace {

class DamagedFile {
 public:
  explicit DamagedFile(const std::filesystem::path& path) {
    sqlite3_open_v2(path.c_str(), &connection_, SQLITE_OPEN_READWRITE, nullptr);
    // With this SQLite reads a file that is shorter than its header says.
    sqlite3_exec(connection_, "PRAGMA writable_schema = ON", nullptr, nullptr, nullptr);
  }
  DamagedFile(const DamagedFile&) = delete;
  DamagedFile& operator=(const DamagedFile&) = delete;
  ~DamagedFile() { sqlite3_close(connection_); }

  // Gives the rows that come before any damage, and returns whether that was all of them.
  bool Query(const std::string& sql, absl::FunctionRef<void(const runtime::SqlRow&)> on_row) {
    sqlite3_stmt* statement = nullptr;
    sqlite3_prepare_v2(connection_, sql.c_str(), -1, &statement, nullptr);
    if (statement == nullptr) return false;
    int code = SQLITE_OK;
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) on_row(runtime::SqlRow(statement));
    sqlite3_finalize(statement);
    return code == SQLITE_DONE;
  }

 private:
  sqlite3* connection_ = nullptr;
};

// A scan stops at a bad page, but a search for a later key can pass it by.
absl::Status CopyBlocks(DamagedFile& from, runtime::Sqlite& to, int64_t stream, Range range) {
  absl::Status status;
  const auto copy = [&](const runtime::SqlRow& row) {
    range.first = std::max(range.first, static_cast<uint64_t>(row.Int(0)));
    if (!status.ok()) return;
    status = to.Execute("INSERT OR IGNORE INTO blocks VALUES (?, ?, ?, ?, ?)",
                        {stream, row.Int(0), row.Int(1), row.Int(2), runtime::Blob{row.String(3)}});
  };
  for (; range.size() > 0 && status.ok(); ++range.first) {
    const std::string sql = absl::StrFormat(
        "SELECT sequence, record, crc, data FROM blocks"
        " WHERE stream = %d AND sequence BETWEEN %d AND %d ORDER BY sequence",
        stream, range.first, range.last);
    if (from.Query(sql, copy)) break;
  }
  return status;
}

absl::Status CopyRecords(DamagedFile& from, runtime::Sqlite& to) {
  absl::Status status;
  from.Query("SELECT stream, number, crc, data FROM records", [&](const runtime::SqlRow& row) {
    status.Update(to.Execute("INSERT OR IGNORE INTO records VALUES (?, ?, ?, ?)",
                             {row.Int(0), row.Int(1), row.Int(2), runtime::Blob{row.String(3)}}));
  });
  return status;
}

}  // namespace

absl::StatusOr<bool> SpoolFile::Salvage(const std::filesystem::path& damaged,
                                        std::span<const Stream> known) {
  DamagedFile from(damaged);
  std::vector<Stream> streams;
  bool complete = true;
  const auto add = [&](const runtime::SqlRow& row) {
    const std::optional<Stream> stream = ParseStreamRow(row);
    const auto same = [&](const Stream& other) { return other.id == stream->id; };
    if (stream && std::none_of(known.begin(), known.end(), same)) streams.push_back(*stream);
    complete &= stream.has_value();
  };
  if (!from.Query("SELECT * FROM streams ORDER BY position", add)) complete = false;
  streams.insert(streams.end(), known.begin(), known.end());

  const auto copy = [&]() -> absl::Status {
    for (const Stream& stream : streams) {
      RETURN_IF_ERROR(WriteStream(stream));
      for (const Range range : stream.held.ranges()) {
        RETURN_IF_ERROR(CopyBlocks(from, *database_, stream.id, range));
      }
    }
    return CopyRecords(from, *database_);
  };
  RETURN_IF_ERROR(database_->Transaction(copy));
  return complete;
}

}  // namespace oxiward::edge
