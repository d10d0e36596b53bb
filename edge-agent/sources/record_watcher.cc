#include "edge-agent/sources/record_watcher.h"

#include <algorithm>
#include <utility>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <spdlog/spdlog.h>

#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/sensor/files.h"
#include "libs/sensor/record.h"

namespace oxiward::edge {
namespace {

// One failure may be an editor caught in the middle of saving.
constexpr int kFailuresToDoubt = 2;

}  // namespace

RecordWatcher::RecordWatcher(std::filesystem::path path, v1::SensorRecord record)
    : path_(std::move(path)),
      current_{.record = std::make_shared<v1::SensorRecord>(std::move(record))} {}

void RecordWatcher::Check() {
  if (path_.empty()) return;
  Current next = current();
  absl::StatusOr<v1::SensorRecord> record = sensor::LoadRecord(path_);
  const absl::Status status =
      record.ok() ? CheckChannels(*record, sensor::ChannelNames(*next.record)) : record.status();
  failures_ = status.ok() ? 0 : std::min(failures_ + 1, kFailuresToDoubt);
  if (failures_ == kFailuresToDoubt && !next.doubtful) {
    spdlog::error("readings are withheld until the sensor's record is usable again: {}",
                  runtime::Printable(runtime::Message(status)));
  }
  next.doubtful = failures_ == kFailuresToDoubt;
  if (status.ok() && record->SerializeAsString() != next.record->SerializeAsString()) {
    spdlog::info("sensor swap: now a {}", runtime::Printable(record->model()));
    next.record = std::make_shared<v1::SensorRecord>(*std::move(record));
    ++next.number;
  }
  absl::MutexLock lock(&mutex_);
  current_ = std::move(next);
}

RecordWatcher::Current RecordWatcher::current() const {
  absl::MutexLock lock(&mutex_);
  return current_;
}

absl::Status CheckChannels(const v1::SensorRecord& record, const std::vector<std::string>& names) {
  const std::vector<std::string> own = sensor::ChannelNames(record);
  if (std::is_permutation(own.begin(), own.end(), names.begin(), names.end())) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(
      absl::StrCat("the sensor record has the channels ", absl::StrJoin(own, ", "),
                   ", and the source gives ", absl::StrJoin(names, ", ")));
}

}  // namespace oxiward::edge
