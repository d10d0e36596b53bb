#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_JOURNAL_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_JOURNAL_H_

#include <atomic>
#include <condition_variable>
#include <filesystem>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>

#include "libs/runtime/periodic_task.h"
#include "libs/runtime/sqlite.h"
#include "services/processor/metrics.h"
#include "services/processor/store/stored.pb.h"

namespace oxiward::processor {

// The processor's own memory, in its state folder: the latest state of its beds, faults and
// catalogue, and every change that PostgreSQL has yet to get. With it a processor restarts whole
// while the database is away. Thread-safe.
class Journal {
 public:
  // What waits in memory for a disk that has failed. Beyond it, changes are dropped and counted.
  static constexpr size_t kMaxUnwritten = 100'000;

  struct Unsent {
    std::vector<stored::Change> changes;
    int64_t last_position = 0;
  };

  static absl::StatusOr<std::unique_ptr<Journal>> Open(const std::filesystem::path& path,
                                                       Metrics& metrics);
  ~Journal();

  // Names this processor in the database, over restarts.
  const std::string& processor_id() const { return processor_id_; }
  // The latest change to each bed and catalogue entry, and to each system alarm not yet cleared.
  absl::StatusOr<std::vector<stored::Change>> ReadState();

  // The changes reach the disk together and in order. This never waits for it.
  void Append(std::vector<stored::Change> changes);
  void Append(stored::Change change);
  // Waits, for at most `timeout`, until all that has been appended is on disk.
  void WaitUntilWritten(absl::Duration timeout);

  // The oldest changes that PostgreSQL has yet to get, which stay until they are marked.
  absl::StatusOr<Unsent> ReadUnsent(int most);
  void MarkSent(int64_t last_position);
  int64_t unsent_count() const { return unsent_count_; }

  // The error of the last write, if it failed.
  absl::Status health() const;

 private:
  Journal(std::unique_ptr<runtime::Sqlite> file, std::string processor_id, int64_t unsent_count,
          Metrics& metrics);

  void WriteAppended();
  void CountUnsent() ABSL_EXCLUSIVE_LOCKS_REQUIRED(file_mutex_);
  absl::Status Write(const stored::Change& change) ABSL_EXCLUSIVE_LOCKS_REQUIRED(file_mutex_);

  const std::string processor_id_;
  Metrics& metrics_;
  std::atomic<int64_t> unsent_count_;

  absl::Mutex file_mutex_;
  const std::unique_ptr<runtime::Sqlite> file_ ABSL_PT_GUARDED_BY(file_mutex_);
  std::vector<stored::Change> writing_ ABSL_GUARDED_BY(file_mutex_);
  // A full disk cannot even delete, and that must not pass for trouble with the database.
  int64_t sent_position_ ABSL_GUARDED_BY(file_mutex_) = 0;

  // Guards the five below, and is never held over a disk access.
  mutable std::mutex mutex_;
  std::condition_variable written_;
  std::vector<stored::Change> appended_;
  uint64_t appended_count_ = 0;
  uint64_t written_count_ = 0;
  absl::Status health_;

  runtime::PeriodicTask writer_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_JOURNAL_H_
