#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_DATABASE_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_DATABASE_H_

#include <concepts>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

namespace oxiward::processor {

// A query's parameter. It is never part of the SQL text.
class Parameter {
 public:
  // NOLINTBEGIN(google-explicit-constructor): parameters are written as a list of plain values.
  Parameter(std::nullopt_t /*null*/) {}
  Parameter(std::string text) : text_(std::move(text)) {}
  Parameter(const char* text) : text_(text) {}
  Parameter(std::integral auto number) : text_(std::to_string(number)) {}
  Parameter(absl::Time time);  // The infinite times too.
  // NOLINTEND(google-explicit-constructor)
  static Parameter Bytes(std::string_view bytes);

  const std::optional<std::string>& text() const { return text_; }

 private:
  std::optional<std::string> text_;
};

// One row of a result, valid during the call that is given it.
class Row {
 public:
  virtual ~Row() = default;

  virtual bool IsNull(int column) const = 0;
  virtual std::string Text(int column) const = 0;
  int64_t Integer(int column) const;
  std::string Bytes(int column) const;
  absl::Time Time(int column) const;
};

class Transaction {
 public:
  using OnRow = std::function<void(const Row&)>;

  virtual ~Transaction() = default;

  // After a statement has failed, the later ones do nothing and Database::Run gives the error.
  // Without parameters, `sql` may be several statements.
  virtual void Execute(const std::string& sql, std::initializer_list<Parameter> parameters = {},
                       const OnRow& on_row = {}) = 0;
};

// One connection to PostgreSQL, made when needed and made again after any trouble. All of libpqxx
// is behind it. Run is for one thread at a time.
class Database {
 public:
  // Refuses a URL that libpq cannot parse, without repeating it: it may hold a password.
  static absl::Status CheckUrl(const std::string& url);

  explicit Database(std::string url);
  ~Database();

  // Runs `body` in a transaction and commits. A server that hangs is given up on after `timeout`.
  // InvalidArgument means that the server refuses the data, and would again; all else is
  // Unavailable, and the transaction may or may not have been committed.
  absl::Status Run(absl::Duration timeout, const std::function<void(Transaction&)>& body);

  // Counts from 1. When it changes, the server may be another, or a restored backup.
  int connection_number() const;

  // Fails the current Run and all later ones. Any thread may call it.
  void Abandon();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_DATABASE_H_
