#ifndef OXIWARD_SERVICES_EXPORTER_OUTBOX_H_
#define OXIWARD_SERVICES_EXPORTER_OUTBOX_H_

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <absl/base/thread_annotations.h>
#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

#include "libs/runtime/event.h"
#include "libs/runtime/sqlite.h"
#include "oxiward/v1/alarm.pb.h"
#include "services/exporter/pcd.h"

namespace oxiward::exporter {

// A message that the receiver has not yet accepted.
struct Queued {
  int64_t sequence = 0;
  std::string alarm_id;  // Empty for a reading.
  Message message;
  int rejections = 0;
};

// What is remembered of an alarm, so that no event of it is exported twice.
struct Exported {
  v1::Alarm last_event;
  bool simulated = false;
  bool seen_live = false;
};

// How far the alarm log has been read.
struct LogCursor {
  uint64_t position = 0;
  // Events older than this are from before the exporter's first start.
  absl::Time not_before = absl::UnixEpoch();
};

// All that the exporter keeps over a restart, in one SQLite file. Thread-safe.
//
// A power cut may undo the last few changes. The log's cursor goes back with them, so the alarms
// among them are read and sent again.
class Outbox {
 public:
  struct Depth {
    int64_t alarms = 0;
    int64_t readings = 0;
  };

  static absl::StatusOr<std::unique_ptr<Outbox>> Open(const std::filesystem::path& file);

  absl::StatusOr<std::optional<Exported>> FindAlarm(const std::string& id);
  // Those that were seen live, belong to no bed and are not cleared.
  absl::StatusOr<std::vector<v1::Alarm>> OpenSystemAlarms();
  // Remembers the alarm and queues its messages, both or neither.
  absl::Status AddAlarm(const Exported& alarm, std::span<const Message> messages);
  absl::Status ForgetAlarmsClearedBefore(absl::Time time);

  // Keeps the newest `most` readings, and returns how many that dropped.
  absl::StatusOr<int64_t> AddReadings(std::span<const Message> messages, int64_t most);

  // The oldest alarm message; else one that was held until `now` or earlier; else the oldest
  // reading. It is never ahead of an earlier message of its own alarm.
  absl::StatusOr<std::optional<Queued>> Next(absl::Duration now);
  // At random, another alarm's oldest message or the newest reading.
  absl::StatusOr<std::optional<Queued>> AnyOther(const Queued& queued);
  // Counts a rejection, and lets other alarms' messages pass this one. A restart ends every hold.
  absl::Status Hold(const Queued& queued, absl::Duration until);
  absl::Status Remove(const Queued& queued);
  // Returns early if something has been added since it last returned.
  void WaitForMore(absl::Duration timeout) { added_.TakeWithin(timeout); }

  absl::StatusOr<Depth> depth();
  // The most rejections that any waiting message has had.
  absl::StatusOr<int64_t> MostRejections();

  absl::StatusOr<std::optional<LogCursor>> cursor();
  absl::Status SetCursor(const LogCursor& cursor);

 private:
  explicit Outbox(std::unique_ptr<runtime::Sqlite> db) : db_(std::move(db)) {}

  absl::Mutex mutex_;
  const std::unique_ptr<runtime::Sqlite> db_ ABSL_PT_GUARDED_BY(mutex_);
  runtime::Event added_;
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_OUTBOX_H_
