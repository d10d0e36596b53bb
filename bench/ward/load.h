#ifndef OXIWARD_BENCH_WARD_LOAD_H_
#define OXIWARD_BENCH_WARD_LOAD_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <absl/time/time.h>
#include <grpcpp/security/credentials.h>

#include "bench/ward/script.h"

namespace oxiward::bench {

// "bench/17", and back.
std::string BedId(int bed);
int BedNumber(const std::string& id);

// A ward's edges, each with a connection of its own, on one thread. A bed sends a block every 0.4 s
// at its own phase. After a broken call it comes back as an edge does, but sends no backlog. Times
// are on the monotonic clock.
class Load {
 public:
  struct Options {
    std::string address;
    int beds = 0;
    // The beds start evenly over this time.
    absl::Duration ramp;
    // For each bed.
    std::function<std::shared_ptr<grpc::ChannelCredentials>(int)> credentials;
  };

  // None counts warm-up.
  struct Totals {
    int64_t blocks_due = 0;
    int64_t seconds_due = 0;
    int64_t blocks_committed = 0;
    int64_t broken_calls = 0;
    std::string last_error;
  };

  // Starts at once. `scripts` must outlive it, and be long enough for all the time that it runs.
  Load(const Options& options, const std::vector<Script>& scripts);
  ~Load();

  // When the last bed starts.
  absl::Duration ramped_at() const;

  // When the block that completes the bed's reading labelled `unix_second` was due to be sent.
  // Thread-safe.
  std::optional<absl::Duration> DueTime(int bed, int64_t unix_second) const;

  // Sends what is due by now, closes each call's sending side, and waits for the calls to end.
  Totals Finish();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace oxiward::bench

#endif  // OXIWARD_BENCH_WARD_LOAD_H_
