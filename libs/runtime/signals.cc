#include "libs/runtime/signals.h"

#include <poll.h>
#include <sys/eventfd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>

#include "libs/runtime/clock.h"

namespace oxiward::runtime {
namespace {

// A terminal and a supervising script may both signal at once, which is not a user insisting.
constexpr time_t kSameRequestS = 2;

std::atomic<bool> stop_requested = false;
std::atomic<time_t> first_signal_s = -1;

// Readable from the first request on, since nobody reads it.
int StopFd() {
  static const int fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  return fd;
}

void OnStopSignal(int number) {
  const int saved_errno = errno;
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  time_t first_s = -1;
  if (!first_signal_s.compare_exchange_strong(first_s, now.tv_sec) &&
      now.tv_sec - first_s >= kSameRequestS) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
  RequestStop();
  errno = saved_errno;
}

}  // namespace

void CatchStopSignals() {
  StopFd();  // A handler must not be the one to initialise it.
  struct sigaction action = {};
  action.sa_handler = OnStopSignal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &action, nullptr);
  sigaction(SIGINT, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
}

void RequestStop() {
  stop_requested = true;
  eventfd_write(StopFd(), 1);
}

bool StopRequested() { return stop_requested; }

bool WaitForStop(absl::Duration timeout) {
  const absl::Duration deadline = MonotonicNow() + timeout;
  while (!stop_requested) {
    const absl::Duration left = deadline - MonotonicNow();
    if (left <= absl::ZeroDuration()) return false;
    pollfd stop{.fd = StopFd(), .events = POLLIN};
    const timespec wait = absl::ToTimespec(std::min(left, absl::Hours(1)));
    ppoll(&stop, 1, &wait, nullptr);
  }
  return true;
}

}  // namespace oxiward::runtime
