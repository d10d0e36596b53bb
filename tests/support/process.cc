#include "tests/support/process.h"

#include <fcntl.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <fstream>
#include <iostream>
#include <sstream>

#include <absl/strings/str_join.h>
#include <gtest/gtest.h>

#include "libs/runtime/files.h"

namespace oxiward::test {
namespace {

constexpr int kCannotRun = 127;

std::string Slurp(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::string Tail(const std::string& text) {
  constexpr size_t kShownBytes = 3000;
  return text.substr(text.size() - std::min(text.size(), kShownBytes));
}

std::vector<std::string> Environment(const std::map<std::string, std::string>& added) {
  std::vector<std::string> all;
  for (char** each = environ; *each != nullptr; ++each) {
    const std::string entry = *each;
    if (entry.starts_with("OXIWARD_") || added.contains(entry.substr(0, entry.find('=')))) continue;
    all.push_back(entry);
  }
  for (const auto& [name, value] : added) all.push_back(absl::StrCat(name, "=", value));
  return all;
}

std::vector<char*> Pointers(std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  std::transform(strings.begin(), strings.end(), pointers.begin(),
                 [](auto& s) { return s.data(); });
  return pointers;
}

runtime::UniqueFd OpenOrThrow(const std::string& path, int flags) {
  runtime::UniqueFd file(open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, 0600));
  if (!file) throw std::system_error(errno, std::generic_category(), path);
  return file;
}

// All that the child needs, made beforehand because it may not allocate once it is forked.
struct Launch {
  std::vector<char*> arguments;
  std::vector<char*> environment;
  std::array<runtime::UniqueFd, 3> standard;
  std::optional<std::pair<uid_t, gid_t>> user;
  int death_signal = 0;
  pid_t parent = getpid();
};

[[noreturn]] void Become(const Launch& launch) {
  for (int fd = 0; fd < 3; ++fd) dup2(launch.standard[fd].get(), fd);
  // Bare system calls, since the C library's would try to reach the parent's other threads.
  if (launch.user && (chdir("/") != 0 || syscall(SYS_setgroups, 0, nullptr) != 0 ||
                      syscall(SYS_setgid, launch.user->second) != 0 ||
                      syscall(SYS_setuid, launch.user->first) != 0)) {
    _exit(kCannotRun);
  }
  // After the change of user, which would clear it.
  prctl(PR_SET_PDEATHSIG, launch.death_signal);
  for (const int number : {SIGINT, SIGPIPE}) std::signal(number, SIG_DFL);
  if (getppid() == launch.parent) {
    execvpe(launch.arguments[0], launch.arguments.data(), launch.environment.data());
  }
  constexpr char kMessage[] = "cannot run the program; has it been built or installed?\n";
  std::ignore = write(STDERR_FILENO, kMessage, sizeof kMessage - 1);
  _exit(kCannotRun);
}

std::optional<std::string> FindLine(const std::string& text,
                                    const std::vector<std::string>& parts) {
  for (size_t start = 0, end = 0; (end = text.find('\n', start)) != text.npos; start = end + 1) {
    const std::string_view line(&text[start], end - start);
    const auto in_line = [line](const std::string& part) { return line.find(part) != line.npos; };
    if (std::all_of(parts.begin(), parts.end(), in_line)) return std::string(line);
  }
  return std::nullopt;
}

// Test programs are in the build folder's test-bin.
std::filesystem::path BuildFolder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
}

}  // namespace

std::string Program(std::string_view name) { return BuildFolder() / "bin" / name; }

std::string SourcePath(std::string_view relative) {
  return std::filesystem::path(OXIWARD_SOURCE_DIR) / relative;
}

std::optional<std::pair<uid_t, gid_t>> UserToBecome(const std::string& name) {
  if (name.empty() || geteuid() != 0) return std::nullopt;
  passwd entry = {};
  passwd* found = nullptr;
  std::array<char, 4096> strings = {};
  getpwnam_r(name.c_str(), &entry, strings.data(), strings.size(), &found);
  if (found == nullptr) throw std::runtime_error("there is no user " + name);
  return std::pair(entry.pw_uid, entry.pw_gid);
}

Process::Process(Arguments arguments, const ProcessOptions& options)
    : arguments_(std::move(arguments)) {
  std::vector<std::string> environment = Environment(options.environment);
  constexpr int kOutput = O_WRONLY | O_CREAT | O_APPEND;
  const Launch launch{
      .arguments = Pointers(arguments_),
      .environment = Pointers(environment),
      .standard = {OpenOrThrow(options.input, O_RDONLY), OpenOrThrow(outputs_ / "out", kOutput),
                   OpenOrThrow(outputs_ / "err", kOutput)},
      .user = UserToBecome(options.user),
      .death_signal = options.death_signal};
  pid_ = fork();
  if (pid_ < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (pid_ == 0) Become(launch);
}

Process::~Process() {
  Kill();
  const std::string errors = err();
  // A sanitizer's report in a child would otherwise go unseen.
  for (const char* report : {"Sanitizer:", "runtime error:"}) {
    EXPECT_EQ(errors.find(report), std::string::npos) << errors;
  }
  if (testing::Test::HasFailure() || std::uncaught_exceptions() > 0) {
    std::cerr << "---- " << absl::StrJoin(arguments_, " ") << "\n" << Tail(out()) << Tail(errors);
  }
}

std::string Process::out() const { return Slurp(outputs_ / "out"); }

std::string Process::err() const { return Slurp(outputs_ / "err"); }

std::optional<std::string> Process::WaitForLine(const std::vector<std::string>& parts,
                                                absl::Duration timeout) {
  std::optional<std::string> line;
  std::ignore = Eventually(
      [&] {
        const bool ended = !Running();
        line = FindLine(out(), parts);
        if (!line) line = FindLine(err(), parts);
        return line || ended;
      },
      timeout);
  return line;
}

void Process::Signal(int signal) {
  // Once it is reaped, its number may be another process's.
  if (Running()) kill(pid_, signal);
}

bool Process::Running() {
  if (int status = 0; !exit_code_ && waitpid(pid_, &status, WNOHANG) == pid_) {
    exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return !exit_code_;
}

int Process::Wait(absl::Duration timeout) {
  return Eventually([this] { return !Running(); }, timeout) ? *exit_code_ : -1;
}

int Process::Stop() {
  Signal(SIGTERM);
  return Wait();
}

void Process::Kill() {
  Signal(SIGKILL);
  Wait();
}

Outcome RunToEnd(Arguments arguments, const ProcessOptions& options) {
  Process process(std::move(arguments), options);
  const int exit_code = process.Wait();
  return {exit_code, process.out(), process.err()};
}

}  // namespace oxiward::test
