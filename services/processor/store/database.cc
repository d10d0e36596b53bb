#include "services/processor/store/database.h"

#include <fcntl.h>
#include <libpq-fe.h>
#include <sys/socket.h>

#include <vector>

#include <absl/strings/escaping.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/strip.h>
#include <absl/synchronization/mutex.h>
#include <pqxx/pqxx>

#include "libs/runtime/clock.h"
#include "libs/runtime/files.h"
#include "libs/runtime/periodic_task.h"

namespace oxiward::processor {
namespace {

// An idle transaction ends so that a frozen processor cannot keep a lock from the others.
constexpr char kSessionSettings[] = R"sql(
    SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET bytea_output = 'hex'; SET jit = off;
    SET client_min_messages = 'error'; SET idle_in_transaction_session_timeout = '10s')sql";

// Written before the user's own settings, which therefore win. A standby is never chosen from a
// list of hosts.
constexpr char kConnectionDefaults[] =
    "connect_timeout=2 target_session_attrs=read-write client_encoding=UTF8 "
    "fallback_application_name=oxiward-processor";

// The URL as libpq's keyword=value pairs, after the defaults.
absl::StatusOr<std::string> ConnectionString(const std::string& url) {
  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> options(
      PQconninfoParse(url.c_str(), nullptr), PQconninfoFree);
  if (options == nullptr) {
    return absl::InvalidArgumentError(
        "--database is not a PostgreSQL URL: write postgresql://USER@HOST:PORT/DATABASE");
  }
  std::string text = kConnectionDefaults;
  for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
    if (option->val == nullptr) continue;
    absl::StrAppend(&text, " ", option->keyword, "='",
                    absl::StrReplaceAll(option->val, {{"\\", "\\\\"}, {"'", "\\'"}}), "'");
  }
  return text;
}

// Only the first line: the later ones quote the data, which may hold a patient's name.
std::string Headline(const std::exception& error) {
  const absl::string_view text = error.what();
  return std::string(text.substr(0, text.find('\n')));
}

class PqxxRow final : public Row {
 public:
  explicit PqxxRow(const pqxx::row& row) : row_(row) {}
  bool IsNull(int column) const override { return row_[column].is_null(); }
  std::string Text(int column) const override { return row_[column].c_str(); }

 private:
  const pqxx::row& row_;
};

class PqxxTransaction final : public Transaction {
 public:
  explicit PqxxTransaction(pqxx::connection& connection) : work_(connection) {}

  void Execute(const std::string& sql, std::initializer_list<Parameter> parameters,
               const OnRow& on_row) override {
    if (failure_) return;
    std::vector<const char*> texts;
    for (const Parameter& each : parameters) {
      texts.push_back(each.text() ? each.text()->c_str() : nullptr);
    }
    try {
      const pqxx::result result =
          texts.empty() ? work_.exec(sql)
                        : work_.exec_params(sql, pqxx::prepare::make_dynamic_params(texts));
      if (!on_row) return;
      for (const pqxx::row& row : result) on_row(PqxxRow(row));
    } catch (const std::exception&) {
      failure_ = std::current_exception();
    }
  }

  void Commit() {
    if (failure_) std::rethrow_exception(failure_);
    work_.commit();
  }

 private:
  pqxx::work work_;
  std::exception_ptr failure_;
};

}  // namespace

Parameter::Parameter(absl::Time time) {
  if (time == absl::InfinitePast()) {
    text_ = "-infinity";
  } else if (time == absl::InfiniteFuture()) {
    text_ = "infinity";
  } else {
    text_ = absl::FormatTime("%E4Y-%m-%d %H:%M:%E6S+00", time, absl::UTCTimeZone());
  }
}

Parameter Parameter::Bytes(std::string_view bytes) {
  return "\\x" + absl::BytesToHexString({bytes.data(), bytes.size()});
}

int64_t Row::Integer(int column) const {
  int64_t value = 0;
  return absl::SimpleAtoi(Text(column), &value) ? value : 0;
}

std::string Row::Bytes(int column) const {
  return absl::HexStringToBytes(absl::StripPrefix(Text(column), "\\x"));
}

absl::Time Row::Time(int column) const {
  const std::string text = Text(column);
  absl::Time time;
  if (absl::ParseTime("%Y-%m-%d %H:%M:%E*S%Ez", text, &time, nullptr)) return time;
  return text == "infinity" ? absl::InfiniteFuture() : absl::InfinitePast();
}

// libpq has no timeout for a server that accepts packets and never answers. A second thread shuts
// the socket down at the deadline, which ends whatever call is waiting on it.
class Database::Impl {
 public:
  explicit Impl(std::string url) : url_(std::move(url)) {}

  absl::Status Run(absl::Duration timeout, const std::function<void(Transaction&)>& body) {
    const bool reused = connection_ != nullptr;
    bool begun = false;
    absl::Status status = Attempt(timeout, body, begun);
    // A connection may have died while it was idle, as when the server restarted.
    if (reused && !begun && !absl::IsDeadlineExceeded(status))
      status = Attempt(timeout, body, begun);
    return absl::IsDeadlineExceeded(status) ? absl::UnavailableError(status.message()) : status;
  }

  int connection_number() const { return connection_number_; }

  void Abandon() {
    absl::MutexLock lock(&mutex_);
    abandoned_ = true;
    watchdog_.Wake();
  }

 private:
  absl::Status Attempt(absl::Duration timeout, const std::function<void(Transaction&)>& body,
                       bool& begun) {
    {
      absl::MutexLock lock(&mutex_);
      if (abandoned_) return absl::UnavailableError("the processor is stopping");
      deadline_ = runtime::MonotonicNow() + timeout;
    }
    absl::Status status;
    try {
      if (connection_ == nullptr) Connect();
      PqxxTransaction transaction(*connection_);
      begun = true;
      body(transaction);
      transaction.Commit();
    } catch (const pqxx::sql_error& error) {
      // SQLSTATE classes 22 and 23 are bad data and broken constraints.
      const bool refused = error.sqlstate().starts_with("22") || error.sqlstate().starts_with("23");
      status = refused ? absl::InvalidArgumentError(Headline(error))
                       : absl::UnavailableError(Headline(error));
    } catch (const std::exception& error) {
      status = absl::UnavailableError(Headline(error));
    }
    bool cut = false;
    {
      absl::MutexLock lock(&mutex_);
      deadline_ = absl::InfiniteDuration();
      cut = std::exchange(cut_, false);
    }
    if (cut || !status.ok()) Disconnect();
    if (!cut || status.ok()) return status;
    return absl::DeadlineExceededError("no answer in " + absl::FormatDuration(timeout));
  }

  void Connect() {
    auto connection = std::make_unique<pqxx::connection>(ConnectionString(url_).value_or(url_));
    // libpqxx 6 would reconnect by itself, to a socket that nobody watches.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
    connection->inhibit_reactivation(true);
#pragma GCC diagnostic pop
    {
      // A copy, because libpq may close its own and the number may then be reused.
      absl::MutexLock lock(&mutex_);
      socket_ = runtime::UniqueFd(fcntl(connection->sock(), F_DUPFD_CLOEXEC, 0));
    }
    pqxx::nontransaction(*connection).exec(kSessionSettings);
    connection_ = std::move(connection);
    ++connection_number_;
  }

  void Disconnect() {
    connection_.reset();
    absl::MutexLock lock(&mutex_);
    socket_ = runtime::UniqueFd();
  }

  void Watch() {
    absl::MutexLock lock(&mutex_);
    if (socket_ && (abandoned_ || runtime::MonotonicNow() > deadline_)) {
      shutdown(socket_.get(), SHUT_RDWR);
      cut_ = true;
    }
  }

  const std::string url_;
  std::unique_ptr<pqxx::connection> connection_;
  int connection_number_ = 0;

  absl::Mutex mutex_;
  runtime::UniqueFd socket_ ABSL_GUARDED_BY(mutex_);
  absl::Duration deadline_ ABSL_GUARDED_BY(mutex_) = absl::InfiniteDuration();
  bool cut_ ABSL_GUARDED_BY(mutex_) = false;
  bool abandoned_ ABSL_GUARDED_BY(mutex_) = false;
  runtime::PeriodicTask watchdog_{absl::Milliseconds(500), [this] { Watch(); }};
};

absl::Status Database::CheckUrl(const std::string& url) { return ConnectionString(url).status(); }

Database::Database(std::string url) : impl_(std::make_unique<Impl>(std::move(url))) {}
Database::~Database() = default;

absl::Status Database::Run(absl::Duration timeout, const std::function<void(Transaction&)>& body) {
  return impl_->Run(timeout, body);
}

int Database::connection_number() const { return impl_->connection_number(); }

void Database::Abandon() { impl_->Abandon(); }

}  // namespace oxiward::processor
