#ifndef OXIWARD_LIBS_RUNTIME_SQLITE_H_
#define OXIWARD_LIBS_RUNTIME_SQLITE_H_

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include <absl/functional/function_ref.h>
#include <absl/status/statusor.h>

struct sqlite3;
struct sqlite3_stmt;

// Link oxiward_sqlite.
namespace oxiward::runtime {

// Marks bytes that are not text.
struct Blob {
  std::string_view bytes;
};

// The value for one '?'. It borrows strings, for the length of the call.
struct SqlValue {
  // NOLINTBEGIN(google-explicit-constructor): so that a list of values reads as {id, name}.
  SqlValue(std::nullopt_t /*null*/) {}
  template <typename T, typename = std::enable_if_t<std::is_integral_v<T>>>
  SqlValue(T number) : value(static_cast<int64_t>(number)) {}
  SqlValue(double number) : value(number) {}
  SqlValue(const char* text) : value(std::string_view(text)) {}
  SqlValue(const std::string& text) : value(std::in_place_type<std::string_view>, text) {}
  SqlValue(std::string_view text) : value(text) {}
  SqlValue(Blob blob) : value(blob) {}
  // NOLINTEND(google-explicit-constructor)

  std::variant<std::monostate, int64_t, double, std::string_view, Blob> value;
};

// One row of a result, valid during the callback. Columns count from 0; NULL reads as 0 or empty.
class SqlRow {
 public:
  explicit SqlRow(sqlite3_stmt* statement) : statement_(statement) {}

  bool IsNull(int column) const;
  int64_t Int(int column) const;
  double Double(int column) const;
  // Text or a blob.
  std::string String(int column) const;

 private:
  sqlite3_stmt* statement_;
};

// One connection to a SQLite file in write-ahead mode. Statements are prepared once and kept, so
// pass constant SQL and put values in parameters. Not thread-safe.
//
// A full disk is ResourceExhausted, a damaged file DataLoss, a broken constraint AlreadyExists, and
// a file that another process keeps locked Unavailable.
class Sqlite {
 public:
  enum class Durability {
    // A commit survives the process's death. A power cut may undo the last ones.
    kProcessCrash,
    // A commit waits for the disk.
    kPowerCut,
  };
  using Values = std::initializer_list<SqlValue>;

  // Makes the file if need be, private to the user. `migrations[i]` is a script that takes it from
  // version i to i + 1: only ever append to them. A file from a later release is refused with
  // FailedPrecondition.
  static absl::StatusOr<std::unique_ptr<Sqlite>> Open(
      const std::filesystem::path& path, const std::vector<std::string_view>& migrations,
      Durability durability = Durability::kPowerCut);
  ~Sqlite();

  // Runs one statement.
  absl::Status Execute(std::string_view sql, Values values = {});
  // `on_row` may run other statements, but not this one.
  absl::Status Query(std::string_view sql, Values values,
                     absl::FunctionRef<void(const SqlRow&)> on_row);
  // The first column of the first row, or 0 if there is none.
  absl::StatusOr<int64_t> QueryInt(std::string_view sql, Values values = {});
  // Commits if `body` returns OK, and otherwise rolls back. It does not nest.
  absl::Status Transaction(absl::FunctionRef<absl::Status()> body);

  // Of the last INSERT, UPDATE or DELETE.
  int64_t changed_rows() const;
  int64_t last_row_id() const;

 private:
  Sqlite(sqlite3* connection, std::string path) : connection_(connection), path_(std::move(path)) {}
  absl::Status Script(const std::string& sql);
  absl::Status Migrate(const std::vector<std::string_view>& migrations);
  absl::StatusOr<sqlite3_stmt*> Prepare(std::string_view sql);
  absl::Status Check(int code) const;

  sqlite3* const connection_;
  const std::string path_;
  std::map<std::string, sqlite3_stmt*, std::less<>> statements_;
};

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_SQLITE_H_
