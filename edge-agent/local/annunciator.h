#ifndef OXIWARD_EDGE_AGENT_LOCAL_ANNUNCIATOR_H_
#define OXIWARD_EDGE_AGENT_LOCAL_ANNUNCIATOR_H_

#include <atomic>
#include <deque>
#include <optional>
#include <string>
#include <thread>

#include <absl/status/status.h>
#include <absl/synchronization/mutex.h>

#include "edge-agent/local/signal.h"
#include "libs/runtime/event.h"

namespace oxiward::edge {

// Logs each signal, and runs the installer's command for it: one at a time, in order, on a thread
// of its own. The signal reaches the command in environment variables alone, so no text of it is
// ever read as shell syntax. Thread-safe.
class Annunciator {
 public:
  struct Options {
    std::string bed;
    // For /bin/sh. Empty for none.
    std::string command;
    // A command that takes longer is killed, so that the next alarm is not kept waiting.
    absl::Duration time_limit = absl::Seconds(5);
  };

  explicit Annunciator(Options options);
  // Runs the command for the last signal, if that is still waiting, and for earlier ones as far as
  // a second allows.
  ~Annunciator();

  // Never waits for the command.
  void Announce(const Signal& signal);
  // Signals for which the command failed, was killed, or was too far behind to be run.
  int64_t failures() const { return failures_; }

 private:
  void Run();
  std::optional<Signal> TakeNext();
  absl::Status RunCommand(const Signal& signal) const;

  const Options options_;
  runtime::Event wake_;
  std::atomic<int64_t> failures_ = 0;
  absl::Mutex mutex_;
  std::deque<Signal> waiting_ ABSL_GUARDED_BY(mutex_);
  std::atomic<bool> stopping_ = false;
  absl::Duration hurry_at_ ABSL_GUARDED_BY(mutex_) = absl::InfiniteDuration();
  std::thread thread_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_LOCAL_ANNUNCIATOR_H_
