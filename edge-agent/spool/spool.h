#ifndef OXIWARD_EDGE_AGENT_SPOOL_SPOOL_H_
#define OXIWARD_EDGE_AGENT_SPOOL_SPOOL_H_

#include <atomic>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>

#include "edge-agent/spool/ledger.h"
#include "edge-agent/spool/spool_file.h"
#include "libs/runtime/periodic_task.h"

namespace oxiward::edge {

// The edge's queue: every block, until its results are committed. Blocks wait in memory for a
// thread that writes them at once, so only Open, Read and the destructor ever wait for the disk.
// Thread-safe.
class Spool {
 public:
  struct Options {
    std::filesystem::path folder;
    absl::Duration retention = absl::Hours(72);
    // What is held while the disk takes nothing: an hour.
    size_t most_unwritten_blocks = 9000;
  };
  struct Health {
    double pending_s = 0;
    Losses losses{};
    double current_lost_s = 0;
    bool writable = false;
    int64_t repairs = 0;
  };

  // `current` is this run's stream. Only a spool from a later release is refused: one that is
  // damaged is repaired, and one that cannot be written is tried again and again.
  static absl::StatusOr<std::unique_ptr<Spool>> Open(Options options, Stream current);
  // Writes what is left, and marks the stream as closed.
  ~Spool();

  // Moves the current stream's sample 0 to this monotonic time.
  void SetStart(absl::Duration start);
  // These are Ledger's.
  void Append(EntryPtr entry);
  void SetOrigin(int64_t id, absl::Time origin);
  void Commit(int64_t id, Range range);
  void Lose(int64_t id, Range range, Loss why);
  void Disown(uint64_t first);
  uint64_t Reclaim();
  std::vector<Stream> streams() const;

  // The blocks of `range` that are held, in order. Any that prove to be damaged are lost.
  absl::StatusOr<std::vector<EntryPtr>> Read(int64_t id, Range range);

  // Whether the disk works but has fallen behind. A source that can wait should.
  bool Crowded() const;
  // Whether `streams` has those of earlier runs, or the disk has at least been tried for them.
  bool Loaded() const { return loaded_; }
  Health health() const;

 private:
  Spool(Options options, Stream current);

  void DropReleased() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Flush();
  absl::Status OpenFile() ABSL_EXCLUSIVE_LOCKS_REQUIRED(disk_mutex_);
  absl::Status Attach() ABSL_EXCLUSIVE_LOCKS_REQUIRED(disk_mutex_);
  void SetAside(const absl::Status& damage) ABSL_EXCLUSIVE_LOCKS_REQUIRED(disk_mutex_);
  absl::Status WriteChanges() ABSL_EXCLUSIVE_LOCKS_REQUIRED(disk_mutex_);

  const Options options_;
  const int64_t current_id_;

  absl::Mutex disk_mutex_ ABSL_ACQUIRED_BEFORE(mutex_);
  std::unique_ptr<SpoolFile> file_ ABSL_GUARDED_BY(disk_mutex_);
  // The streams as the file has them.
  std::map<int64_t, Stream> written_ ABSL_GUARDED_BY(disk_mutex_);
  absl::Duration retry_at_ ABSL_GUARDED_BY(disk_mutex_);

  mutable absl::Mutex mutex_;
  Ledger ledger_ ABSL_GUARDED_BY(mutex_);
  std::map<uint64_t, EntryPtr> unwritten_ ABSL_GUARDED_BY(mutex_);

  std::atomic<bool> loaded_ = false;
  std::atomic<bool> writable_ = true;
  std::atomic<int64_t> repairs_ = 0;
  std::optional<runtime::PeriodicTask> writer_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SPOOL_SPOOL_H_
