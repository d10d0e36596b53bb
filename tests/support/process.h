#ifndef OXIWARD_TESTS_SUPPORT_PROCESS_H_
#define OXIWARD_TESTS_SUPPORT_PROCESS_H_

#include <sys/types.h>

#include <csignal>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <absl/time/time.h>

#include "tests/support/temp_dir.h"
#include "tests/support/wait.h"

namespace oxiward::test {

using Arguments = std::vector<std::string>;

// The path of a built program, such as "oxiward-edge". The test's target must depend on it:
// add_dependencies(my_test oxiward-edge).
std::string Program(std::string_view name);
// The path of a file in the checkout.
std::string SourcePath(std::string_view relative);

struct ProcessOptions {
  // Added to this process's, from which the OXIWARD_ variables are removed.
  std::map<std::string, std::string> environment;
  // The path of what it reads as standard input.
  std::string input = "/dev/null";
  // Whom to run as, if this process is root.
  std::string user;
  // What it is sent if the test dies.
  int death_signal = SIGKILL;
};

// The ids that a child takes for ProcessOptions::user, if it takes any.
std::optional<std::pair<uid_t, gid_t>> UserToBecome(const std::string& name);

// A child whose output is kept. It is killed and reaped when this goes, and the kernel kills it if
// the thread that started it ends first. If the test has failed, its last output is printed.
class Process {
 public:
  explicit Process(Arguments arguments, const ProcessOptions& options = {});
  ~Process();

  pid_t pid() const { return pid_; }
  // Standard output and standard error so far.
  std::string out() const;
  std::string err() const;

  // Waits for a whole line of either output that holds all of `parts`, and returns the first. Gives
  // up early if the process ends.
  std::optional<std::string> WaitForLine(const std::vector<std::string>& parts,
                                         absl::Duration timeout = kPatience);

  void Signal(int signal);
  bool Running();
  // The exit code, 128 plus the signal that ended it, or -1 if it is still running at the timeout.
  int Wait(absl::Duration timeout = kPatience);
  // SIGTERM, then Wait.
  int Stop();
  // SIGKILL, then Wait.
  void Kill();

 private:
  Arguments arguments_;
  TempDir outputs_;
  pid_t pid_ = -1;
  std::optional<int> exit_code_;
};

struct Outcome {
  int exit_code = -1;
  std::string out;
  std::string err;
};

// Runs a program to its end.
Outcome RunToEnd(Arguments arguments, const ProcessOptions& options = {});

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_PROCESS_H_
