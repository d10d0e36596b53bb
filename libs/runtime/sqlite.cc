#include "libs/runtime/sqlite.h"

#include <fcntl.h>
#include <sqlite3.h>
#include <sys/stat.h>

#include <absl/cleanup/cleanup.h>
#include <absl/strings/str_cat.h>

#include "libs/runtime/status.h"

namespace oxiward::runtime {
namespace {

// Another process, such as an administrator's command, holds the lock for a commit at most.
constexpr int kBusyTimeoutMs = 5000;

absl::StatusCode CodeFor(int sqlite_code) {
  switch (sqlite_code) {
    case SQLITE_FULL:
      return absl::StatusCode::kResourceExhausted;
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      return absl::StatusCode::kDataLoss;
    case SQLITE_CONSTRAINT:
      return absl::StatusCode::kAlreadyExists;
    case SQLITE_BUSY:
    case SQLITE_CANTOPEN:
    case SQLITE_IOERR:
      return absl::StatusCode::kUnavailable;
    case SQLITE_PERM:
    case SQLITE_READONLY:
      return absl::StatusCode::kPermissionDenied;
    default:
      return absl::StatusCode::kInternal;
  }
}

// SQLite takes a null pointer for NULL, and an empty view may have one.
const char* NonNullData(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

int BindValue(sqlite3_stmt* statement, int index, const SqlValue& bound) {
  if (const auto* number = std::get_if<int64_t>(&bound.value)) {
    return sqlite3_bind_int64(statement, index, *number);
  }
  if (const auto* number = std::get_if<double>(&bound.value)) {
    return sqlite3_bind_double(statement, index, *number);
  }
  if (const auto* text = std::get_if<std::string_view>(&bound.value)) {
    return sqlite3_bind_text64(statement, index, NonNullData(*text), text->size(), SQLITE_STATIC,
                               SQLITE_UTF8);
  }
  if (const auto* blob = std::get_if<Blob>(&bound.value)) {
    return sqlite3_bind_blob64(statement, index, NonNullData(blob->bytes), blob->bytes.size(),
                               SQLITE_STATIC);
  }
  return sqlite3_bind_null(statement, index);
}

}  // namespace

bool SqlRow::IsNull(int column) const {
  return sqlite3_column_type(statement_, column) == SQLITE_NULL;
}

int64_t SqlRow::Int(int column) const { return sqlite3_column_int64(statement_, column); }

double SqlRow::Double(int column) const { return sqlite3_column_double(statement_, column); }

std::string SqlRow::String(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return bytes == nullptr ? "" : std::string(bytes, sqlite3_column_bytes(statement_, column));
}

absl::StatusOr<std::unique_ptr<Sqlite>> Sqlite::Open(
    const std::filesystem::path& path, const std::vector<std::string_view>& migrations,
    Durability durability) {
  // SQLite would make it readable by all. Its side files take their mode from this one. Not open
  // and close, since closing any descriptor drops this process's locks on the file.
  if (path != ":memory:") mknod(path.c_str(), S_IFREG | 0600, 0);

  sqlite3* connection = nullptr;
  const int code = sqlite3_open(path.c_str(), &connection);
  std::unique_ptr<Sqlite> database(new Sqlite(connection, path));
  RETURN_IF_ERROR(database->Check(code));
  sqlite3_busy_timeout(connection, kBusyTimeoutMs);
  // The first setting lets PRAGMA incremental_vacuum give space back, and must precede the others.
  RETURN_IF_ERROR(database->Script(absl::StrCat(
      "PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON;"
      "PRAGMA synchronous = ",
      durability == Durability::kPowerCut ? "FULL" : "NORMAL")));
  RETURN_IF_ERROR(database->Migrate(migrations));
  return database;
}

Sqlite::~Sqlite() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(connection_);
}

absl::Status Sqlite::Migrate(const std::vector<std::string_view>& migrations) {
  const auto latest = static_cast<int64_t>(migrations.size());
  // The version is read under the write lock, in case another process is migrating too.
  return Transaction([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const int64_t version, QueryInt("PRAGMA user_version"));
    if (version == latest) return absl::OkStatus();
    if (version < 0) return absl::DataLossError(path_ + ": its version is damaged");
    if (version > latest) {
      return absl::FailedPreconditionError(
          absl::StrCat(path_, " has format ", version, " and this release knows only up to ",
                       latest, "; run the later release that wrote it"));
    }
    for (int64_t step = version; step < latest; ++step) {
      RETURN_IF_ERROR(Script(std::string(migrations[step])));
    }
    return Script(absl::StrCat("PRAGMA user_version = ", latest));
  });
}

absl::Status Sqlite::Execute(std::string_view sql, Values values) {
  return Query(sql, values, [](const SqlRow& /*row*/) {});
}

absl::Status Sqlite::Query(std::string_view sql, Values values,
                           absl::FunctionRef<void(const SqlRow&)> on_row) {
  ASSIGN_OR_RETURN(sqlite3_stmt* const statement, Prepare(sql));
  if (sqlite3_bind_parameter_count(statement) != static_cast<int>(values.size())) {
    return absl::InternalError("the wrong number of values for: " + std::string(sql));
  }
  const absl::Cleanup release = [statement] {
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
  };
  int index = 0;
  for (const SqlValue& value : values) RETURN_IF_ERROR(Check(BindValue(statement, ++index, value)));
  int code = SQLITE_OK;
  while ((code = sqlite3_step(statement)) == SQLITE_ROW) on_row(SqlRow(statement));
  return Check(code);
}

absl::StatusOr<int64_t> Sqlite::QueryInt(std::string_view sql, Values values) {
  std::optional<int64_t> first;
  RETURN_IF_ERROR(Query(sql, values, [&first](const SqlRow& row) {
    if (!first) first = row.Int(0);
  }));
  return first.value_or(0);
}

absl::Status Sqlite::Transaction(absl::FunctionRef<absl::Status()> body) {
  RETURN_IF_ERROR(Execute("BEGIN IMMEDIATE"));
  absl::Status status = body();
  if (status.ok()) status = Execute("COMMIT");
  // Some errors, such as a full disk, have rolled back already.
  if (sqlite3_get_autocommit(connection_) == 0) Execute("ROLLBACK").IgnoreError();
  return status;
}

int64_t Sqlite::changed_rows() const { return sqlite3_changes64(connection_); }

int64_t Sqlite::last_row_id() const { return sqlite3_last_insert_rowid(connection_); }

absl::Status Sqlite::Script(const std::string& sql) {
  return Check(sqlite3_exec(connection_, sql.c_str(), nullptr, nullptr, nullptr));
}

absl::StatusOr<sqlite3_stmt*> Sqlite::Prepare(std::string_view sql) {
  if (const auto kept = statements_.find(sql); kept != statements_.end()) return kept->second;
  sqlite3_stmt* statement = nullptr;
  const char* tail = nullptr;
  RETURN_IF_ERROR(Check(sqlite3_prepare_v3(connection_, sql.data(), static_cast<int>(sql.size()),
                                           SQLITE_PREPARE_PERSISTENT, &statement, &tail)));
  if (statement == nullptr || sql.find_first_not_of(" \n;", tail - sql.data()) != sql.npos) {
    sqlite3_finalize(statement);
    return absl::InternalError("not exactly one statement: " + std::string(sql));
  }
  return statements_.emplace(sql, statement).first->second;
}

absl::Status Sqlite::Check(int code) const {
  if (code == SQLITE_OK || code == SQLITE_DONE) return absl::OkStatus();
  return {CodeFor(code), absl::StrCat(path_, ": ", sqlite3_errmsg(connection_))};
}

}  // namespace oxiward::runtime
