#ifndef OXIWARD_TESTS_SUPPORT_WARD_H_
#define OXIWARD_TESTS_SUPPORT_WARD_H_

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "tests/support/postgres.h"
#include "tests/support/process.h"
#include "tests/support/temp_dir.h"

namespace oxiward::test {

// The real programs and a real PostgreSQL on loopback. Nothing but the database runs until it is
// asked for. The processes that it returns live as long as it does.
//
// Each program gets --insecure unless `more` has --certs, and a flag in `more` replaces the one
// that the ward would give, such as an edge's --processor.
class Ward {
 public:
  // A processor's addresses and state folder are the same each time that it is started.
  struct Site {
    std::string address;
    std::string metrics_address;
    std::string state_dir;
  };

  explicit Ward(Arguments database_settings = {}) : database_(std::move(database_settings)) {}
  ~Ward();

  Postgres& database() { return database_; }
  const TempDir& folder() const { return folder_; }
  const Site& processor(size_t index = 0);

  // For the processors, edges and watchers that are started from now on.
  void SetOptions(ProcessOptions options) { options_ = std::move(options); }

  // Returns once it accepts connections.
  Process& StartProcessor(size_t index = 0, const Arguments& more = {});
  // `more` gives the source, such as Replay's flags. A bed keeps its state folder over restarts.
  Process& StartEdge(const std::string& bed, const Arguments& more);
  // `oxiward watch --json` on the first processor. Returns once it has the snapshot.
  Process& StartWatch(const Arguments& more = {});
  // Runs `oxiward` with these arguments against the first processor.
  Outcome Cli(const Arguments& arguments);

  // A stretch of a made-up recording. With a pulse of 0 the sensor lies in the dark.
  struct Stretch {
    int seconds = 0;
    double spo2 = 97;
    double pulse_bpm = 72;
  };
  // Writes a recording and its sensor record, and returns --replay, --sensor and --speed for them.
  Arguments Replay(const std::vector<Stretch>& stretches, double speed = 25);

 private:
  using Defaults = std::vector<std::pair<std::string, std::string>>;

  static Arguments Command(Arguments start, const Defaults& defaults, const Arguments& more);
  Process& Start(Arguments arguments);

  TempDir folder_;
  Postgres database_;
  ProcessOptions options_;
  std::map<size_t, Site> sites_;
  int recordings_ = 0;
  std::vector<std::unique_ptr<Process>> processes_;
};

// Waits for a line of `watch --json` with these values, and returns the alarm's id, or "".
std::string WaitForAlarm(Process& watch, const std::string& bed, const std::string& kind,
                         const std::string& state = "raised", absl::Duration timeout = kPatience);

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_WARD_H_
