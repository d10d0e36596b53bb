#include "services/exporter/trouble.h"

#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"

namespace oxiward::exporter {

void Trouble::Note(const absl::Status& status) {
  const absl::MutexLock lock(&mutex_);
  if (status.code() == status_.code() || runtime::StopRequested()) return;
  if (status.ok()) {
    spdlog::info("{}: working again", part_);
  } else {
    spdlog::warn("{}: {}", part_, runtime::Message(status));
  }
  if (status_.ok()) since_ = runtime::MonotonicNow();
  status_ = status;
}

bool Trouble::HasLasted(absl::Duration duration) const {
  const absl::MutexLock lock(&mutex_);
  return !status_.ok() && runtime::MonotonicNow() - since_ >= duration;
}

}  // namespace oxiward::exporter
