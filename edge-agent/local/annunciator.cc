#include "edge-agent/local/annunciator.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <utility>
#include <vector>

#include <absl/strings/str_cat.h>
#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"

namespace oxiward::edge {
namespace {

constexpr size_t kMostWaitingSignals = 64;
constexpr std::string_view kVariablePrefix = "OXIWARD_ALARM_";

std::vector<std::string> EnvironmentFor(const std::string& bed, const Signal& signal) {
  std::vector<std::string> variables;
  for (char** each = environ; *each != nullptr; ++each) {
    if (!std::string_view(*each).starts_with(kVariablePrefix)) variables.emplace_back(*each);
  }
  for (const std::string& own :
       {"BED=" + bed, "KIND=" + signal.kind, "STATE=" + signal.state, "PRIORITY=" + signal.priority,
        "MESSAGE=" + signal.message, "SOUNDING=" + signal.sounding}) {
    variables.push_back(std::string(kVariablePrefix) + own);
  }
  return variables;
}

// In a process group of its own, and away from standard input, which may carry the samples.
absl::StatusOr<pid_t> SpawnShell(std::string command, std::vector<std::string> variables) {
  std::string shell = "/bin/sh";
  std::string option = "-c";
  const std::array<char*, 4> arguments = {shell.data(), option.data(), command.data(), nullptr};
  std::vector<char*> environment(variables.size() + 1);
  for (size_t i = 0; i < variables.size(); ++i) environment[i] = variables[i].data();

  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  pid_t child = 0;
  const int error =
      posix_spawn(&child, shell.c_str(), &files, &attributes, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  if (error != 0) return absl::ErrnoToStatus(error, "cannot be started");
  return child;
}

}  // namespace

Annunciator::Annunciator(Options options)
    : options_(std::move(options)), thread_([this] { Run(); }) {}

Annunciator::~Annunciator() {
  {
    absl::MutexLock lock(&mutex_);
    hurry_at_ = runtime::MonotonicNow() + absl::Seconds(1);
  }
  stopping_ = true;
  wake_.Set();
  thread_.join();
}

void Annunciator::Announce(const Signal& signal) {
  spdlog::warn("local alarm: {} {} ({}): {}", signal.kind, signal.state, signal.priority,
               runtime::Printable(signal.message));
  if (options_.command.empty()) return;
  absl::MutexLock lock(&mutex_);
  waiting_.push_back(signal);
  wake_.Set();
  // The newest signal says what should be sounding now, so it is the oldest that goes.
  if (waiting_.size() <= kMostWaitingSignals) return;
  waiting_.pop_front();
  ++failures_;
}

void Annunciator::Run() {
  for (bool last_round = false; !last_round;) {
    wake_.TakeWithin(absl::InfiniteDuration());
    last_round = stopping_;
    while (const std::optional<Signal> signal = TakeNext()) {
      const absl::Status status = RunCommand(*signal);
      if (status.ok()) continue;
      ++failures_;
      spdlog::error("--alarm-command, for {} {}: {}", signal->kind, signal->state,
                    runtime::Message(status));
    }
  }
}

std::optional<Signal> Annunciator::TakeNext() {
  absl::MutexLock lock(&mutex_);
  if (waiting_.empty()) return std::nullopt;
  if (runtime::MonotonicNow() >= hurry_at_) waiting_.erase(waiting_.begin(), waiting_.end() - 1);
  Signal signal = std::move(waiting_.front());
  waiting_.pop_front();
  return signal;
}

absl::Status Annunciator::RunCommand(const Signal& signal) const {
  ASSIGN_OR_RETURN(const pid_t child,
                   SpawnShell(options_.command, EnvironmentFor(options_.bed, signal)));
  const absl::Duration deadline = runtime::MonotonicNow() + options_.time_limit;
  int result = 0;
  while (::waitpid(child, &result, WNOHANG) == 0) {
    if (runtime::MonotonicNow() >= deadline) {
      ::kill(-child, SIGKILL);
      ::waitpid(child, &result, 0);
      return absl::DeadlineExceededError("killed after " + FormatDuration(options_.time_limit));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  if (!WIFEXITED(result)) return absl::UnknownError(absl::StrCat("signal ", WTERMSIG(result)));
  if (result != 0) return absl::UnknownError(absl::StrCat("exit status ", WEXITSTATUS(result)));
  return absl::OkStatus();
}

}  // namespace oxiward::edge
