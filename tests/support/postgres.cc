#include "tests/support/postgres.h"

#include <fcntl.h>
#include <libpq-fe.h>
#include <sys/file.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include "tests/support/network.h"

namespace oxiward::test {
namespace {

namespace fs = std::filesystem;

// PostgreSQL refuses to run as root.
constexpr char kDatabaseUser[] = "postgres";

void RunOrThrow(const Arguments& arguments) {
  const Outcome outcome = RunToEnd(arguments, {.user = kDatabaseUser});
  if (outcome.exit_code != 0) throw std::runtime_error(arguments[0] + ": " + outcome.err);
}

void GiveToDatabaseUser(const fs::path& path) {
  const auto user = UserToBecome(kDatabaseUser);
  if (user && chown(path.c_str(), user->first, user->second) != 0) {
    throw std::system_error(errno, std::generic_category(), path);
  }
}

// Debian keeps each major version's programs apart, and off the PATH.
fs::path NewestInstallation() {
  int newest = 0;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator("/usr/lib/postgresql", ignored)) {
    int version = 0;
    if (absl::SimpleAtoi(entry.path().filename().string(), &version) &&
        fs::exists(entry.path() / "bin/initdb")) {
      newest = std::max(newest, version);
    }
  }
  if (newest == 0) throw std::runtime_error("PostgreSQL is not installed; ./dev test installs it");
  return absl::StrCat("/usr/lib/postgresql/", newest);
}

// initdb takes seconds, so it runs once for a build folder and each test copies the result.
fs::path Template() {
  const fs::path installation = NewestInstallation();
  const fs::path kept = fs::path(Program("")).parent_path().parent_path() /
                        absl::StrCat("postgres-template-", installation.filename().string());
  const runtime::UniqueFd lock(
      open((kept.string() + ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  flock(lock.get(), LOCK_EX);
  if (fs::exists(kept)) return kept;

  const TempDir scratch;
  GiveToDatabaseUser(scratch.path());
  RunOrThrow({installation / "bin/initdb", "--pgdata", scratch / "data", "--username=oxiward",
              "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync", "--wal-segsize=1"});
  const fs::path draft = kept.string() + ".draft";
  fs::remove_all(draft);
  fs::copy(scratch / "data", draft, fs::copy_options::recursive);
  fs::rename(draft, kept);
  return kept;
}

std::vector<pid_t> ChildrenOf(pid_t parent) {
  std::vector<pid_t> children;
  for (const fs::directory_entry& entry : fs::directory_iterator("/proc")) {
    pid_t pid = 0;
    if (!absl::SimpleAtoi(entry.path().filename().string(), &pid)) continue;
    std::ifstream status(entry.path() / "status");
    for (std::string line; std::getline(status, line);) {
      if (line == absl::StrCat("PPid:\t", parent)) children.push_back(pid);
    }
  }
  return children;
}

}  // namespace

Postgres::Postgres(Arguments settings) : settings_(std::move(settings)), port_(FreePort()) {
  fs::copy(Template(), folder_.path(), fs::copy_options::recursive);
  GiveToDatabaseUser(folder_.path());
  for (const auto& entry : fs::recursive_directory_iterator(folder_.path())) {
    GiveToDatabaseUser(entry.path());
  }
  Start();
}

Postgres::~Postgres() { Crash(); }

std::string Postgres::address() const { return absl::StrCat("127.0.0.1:", port_); }

std::string Postgres::url() const {
  return absl::StrCat("postgresql://oxiward@", address(), "/postgres");
}

void Postgres::Start() {
  if (server_) return;
  Arguments command = {NewestInstallation() / "bin/postgres",
                       "-D",
                       folder_.path(),
                       "-p",
                       absl::StrCat(port_),
                       "--listen_addresses=127.0.0.1",
                       "--unix_socket_directories=",
                       "--fsync=off",
                       "--shared_buffers=16MB",
                       "--dynamic_shared_memory_type=mmap"};
  command.insert(command.end(), settings_.begin(), settings_.end());
  server_ = std::make_unique<Process>(
      command, ProcessOptions{.user = kDatabaseUser, .death_signal = SIGQUIT});
  if (!server_->WaitForLine({"ready to accept"})) {
    throw std::runtime_error("PostgreSQL did not start: " + server_->err());
  }
}

void Postgres::Stop() { End(SIGINT); }

void Postgres::Crash() { End(SIGQUIT); }

void Postgres::End(int signal) {
  if (!server_) return;
  server_->Signal(signal);
  Thaw();
  server_->Wait();
  server_.reset();
}

void Postgres::Freeze() { SignalAll(SIGSTOP); }

void Postgres::Thaw() { SignalAll(SIGCONT); }

// Each of its children leads a process group of its own, so they are signalled one by one.
void Postgres::SignalAll(int signal) {
  if (!server_ || !server_->Running()) return;
  server_->Signal(signal);
  for (const pid_t child : ChildrenOf(server_->pid())) kill(child, signal);
}

absl::StatusOr<Postgres::Rows> Postgres::Query(const std::string& sql) const {
  const std::unique_ptr<PGconn, decltype(&PQfinish)> connection(
      PQconnectdb((url() + "?connect_timeout=30&sslmode=disable&gssencmode=disable").c_str()),
      PQfinish);
  const std::unique_ptr<PGresult, decltype(&PQclear)> result(PQexec(connection.get(), sql.c_str()),
                                                             PQclear);
  const ExecStatusType status = PQresultStatus(result.get());
  if (status != PGRES_TUPLES_OK && status != PGRES_COMMAND_OK) {
    return absl::UnknownError(PQerrorMessage(connection.get()));
  }
  Rows rows(PQntuples(result.get()));
  for (int row = 0; row < PQntuples(result.get()); ++row) {
    for (int column = 0; column < PQnfields(result.get()); ++column) {
      rows[row].emplace_back(PQgetvalue(result.get(), row, column));
    }
  }
  return rows;
}

int64_t Postgres::Count(const std::string& sql) const {
  const absl::StatusOr<Rows> rows = Query(sql);
  int64_t count = 0;
  const bool found = rows.ok() && !rows->empty() && !rows->front().empty() &&
                     absl::SimpleAtoi(rows->front().front(), &count);
  return found ? count : -1;
}

}  // namespace oxiward::test
