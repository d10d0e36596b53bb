#ifndef OXIWARD_BENCH_REPORT_H_
#define OXIWARD_BENCH_REPORT_H_

#include <sys/types.h>

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "tests/support/process.h"

// What the benchmarks share. As in tests/support, a failure to set something up throws.
namespace oxiward::bench {

inline void Must(const absl::Status& status) {
  if (!status.ok()) throw std::runtime_error(std::string(status.message()));
}

template <typename T>
T Must(absl::StatusOr<T> result) {
  Must(result.status());
  return *std::move(result);
}

// Named figures, printed as a table or as one line of JSON. One that is not finite is null.
class Report {
 public:
  void Add(std::string name, double value) { figures_.emplace_back(std::move(name), value); }
  void Print(bool json) const;

 private:
  std::vector<std::pair<std::string, double>> figures_;
};

// The value that `share` of them do not exceed, or NaN if there are none.
double Percentile(std::vector<double> values, double share);

// Of all of a process's threads, in user and kernel mode.
absl::Duration CpuTimeOf(pid_t pid);
double ResidentKbOf(pid_t pid);

// Debian's defaults, in place of the tests' quicker ones: commits wait for the disk.
test::Arguments DurablePostgres();

// For a thread that stands in for another machine. Its wakes then stop interrupting the server that
// caused them, which they could not do across a network.
void NeverPreempt();

// Sleeps, and throws if the user has asked for a stop.
void Sleep(absl::Duration duration);

}  // namespace oxiward::bench

#endif  // OXIWARD_BENCH_REPORT_H_
