#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_SYNCER_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_SYNCER_H_

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include <absl/synchronization/mutex.h>

#include "libs/runtime/periodic_task.h"
#include "services/processor/metrics.h"
#include "services/processor/store/database.h"
#include "services/processor/store/journal.h"

namespace oxiward::processor {

// Keeps this processor and PostgreSQL in step, on a thread of its own. It migrates the schema,
// reads what other processors have changed, adopts the beds of one that has died, and sends the
// journal's changes. Thread-safe.
class Syncer {
 public:
  // Longer than a restart, so that a processor normally keeps its own beds.
  static constexpr absl::Duration kDeadAfter = absl::Seconds(15);
  // Shorter trouble, such as a restart of the server, is nobody's concern.
  static constexpr absl::Duration kAwayAfter = absl::Seconds(5);

  // Gets each bed and catalogue entry that has changed in the database, at least once.
  using OnChange = std::function<void(const stored::Change&)>;

  Syncer(std::string url, std::string processor_name, Journal& journal, Metrics& metrics,
         OnChange on_change);
  ~Syncer();

  // Waits until the first attempt has succeeded or failed.
  void WaitForFirstTurn(absl::Duration timeout) const { first_turn_.WaitFor(timeout); }
  // Whether the latest attempt succeeded, and was recent.
  bool in_step() const;
  // An error, with its cause, once nothing has succeeded for kAwayAfter.
  absl::Status health() const;

 private:
  struct Peer {
    int64_t beats = 0;
    absl::Duration changed_at;
  };

  void TakeTurn();
  absl::Status Sync();
  absl::Status Pull();
  absl::Status AdoptFromTheDead(const std::map<std::string, int64_t>& beats);
  absl::Status Push();
  absl::Status Store(std::span<const stored::Change> changes);

  const std::string processor_name_;
  Journal& journal_;
  Metrics& metrics_;
  const OnChange on_change_;
  Database database_;

  // These are the task's alone, and are forgotten after a failure: the server that comes back may
  // be a standby or a restored backup.
  bool migrated_ = false;
  int connection_number_ = 0;
  int64_t position_ = 0;
  absl::Duration pulled_at_ = -absl::InfiniteDuration();
  std::map<std::string, Peer> peers_;

  mutable absl::Mutex mutex_;
  absl::Status last_turn_ ABSL_GUARDED_BY(mutex_) = absl::UnavailableError("no answer yet");
  absl::Duration succeeded_at_ ABSL_GUARDED_BY(mutex_);
  runtime::Event first_turn_;
  runtime::PeriodicTask task_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_SYNCER_H_
