#ifndef OXIWARD_TESTS_SUPPORT_POSTGRES_H_
#define OXIWARD_TESTS_SUPPORT_POSTGRES_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "tests/support/process.h"
#include "tests/support/temp_dir.h"

namespace oxiward::test {

// A private, real PostgreSQL with an empty database, running from the start. It does not wait for
// the disk, so it survives its own crash but would not survive the machine's.
class Postgres {
 public:
  using Rows = std::vector<std::vector<std::string>>;

  // `settings` are options of the server, such as "--fsync=on", and win over those chosen here.
  explicit Postgres(Arguments settings = {});
  ~Postgres();

  // The same over restarts.
  std::string url() const;
  std::string address() const;

  // Returns once it takes queries.
  void Start();
  void Stop();
  // Ends it with no checkpoint, so that Start has to recover.
  void Crash();
  // SIGSTOP and SIGCONT for all of its processes: connections stay open, and hang.
  void Freeze();
  void Thaw();

  // Values come as text, and NULL as "".
  absl::StatusOr<Rows> Query(const std::string& sql) const;
  // The first value as a number, or -1 if there is none or the query fails: for use in Eventually.
  int64_t Count(const std::string& sql) const;

 private:
  void End(int signal);
  void SignalAll(int signal);

  const Arguments settings_;
  TempDir folder_;
  int port_;
  std::unique_ptr<Process> server_;
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_POSTGRES_H_
