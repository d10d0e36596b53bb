#ifndef OXIWARD_SERVICES_EXPORTER_TROUBLE_H_
#define OXIWARD_SERVICES_EXPORTER_TROUBLE_H_

#include <string>
#include <utility>

#include <absl/base/thread_annotations.h>
#include <absl/status/status.h>
#include <absl/synchronization/mutex.h>
#include <absl/time/time.h>

namespace oxiward::exporter {

// Whether one part of the work is failing, and since when. Logs each change once. Thread-safe.
class Trouble {
 public:
  explicit Trouble(std::string part) : part_(std::move(part)) {}

  // Takes the outcome of each attempt.
  void Note(const absl::Status& status);
  // Whether it is failing now, and has done nothing else for `duration`.
  bool HasLasted(absl::Duration duration) const;

 private:
  const std::string part_;
  mutable absl::Mutex mutex_;
  absl::Status status_ ABSL_GUARDED_BY(mutex_);
  absl::Duration since_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_TROUBLE_H_
