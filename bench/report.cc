#include "bench/report.h"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <fstream>

#include <absl/strings/str_format.h>

#include "libs/runtime/signals.h"

namespace oxiward::bench {

void Report::Print(bool json) const {
  const char* before = "{";
  for (const auto& [name, value] : figures_) {
    const std::string number =
        std::isfinite(value) ? absl::StrFormat("%.12g", std::round(value * 100) / 100) : "null";
    json ? absl::PrintF(R"(%s"%s": %s)", std::exchange(before, ", "), name, number)
         : absl::PrintF("%-32s %s\n", name, number);
  }
  if (json) absl::PrintF("}\n");
}

double Percentile(std::vector<double> values, double share) {
  if (values.empty()) return NAN;
  std::ranges::sort(values);
  return values[std::max<size_t>(std::ceil(share * static_cast<double>(values.size())), 1) - 1];
}

absl::Duration CpuTimeOf(pid_t pid) {
  clockid_t clock = 0;
  timespec used{};
  if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) != 0) {
    throw std::runtime_error("a process that was being measured has ended");
  }
  return absl::DurationFromTimespec(used);
}

double ResidentKbOf(pid_t pid) {
  double total_pages = NAN;
  double resident_pages = NAN;
  std::ifstream(absl::StrFormat("/proc/%d/statm", pid)) >> total_pages >> resident_pages;
  return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1000;
}

test::Arguments DurablePostgres() {
  return {"--fsync=on", "--shared_buffers=128MB", "--max_wal_size=1GB", "--min_wal_size=80MB"};
}

void NeverPreempt() {
  const sched_param unused{};
  thread_local const bool done = pthread_setschedparam(pthread_self(), SCHED_BATCH, &unused) == 0;
  static_cast<void>(done);
}

void Sleep(absl::Duration duration) {
  if (runtime::WaitForStop(duration)) throw std::runtime_error("stopped");
}

}  // namespace oxiward::bench
