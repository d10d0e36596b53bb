#ifndef OXIWARD_SERVICES_PROCESSOR_BEDS_WARD_H_
#define OXIWARD_SERVICES_PROCESSOR_BEDS_WARD_H_

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>

#include "services/processor/beds/bed.h"
#include "services/processor/beds/surroundings.h"

namespace oxiward::processor {

// This processor's beds, and the last word on those of the others. Thread-safe.
class Ward {
 public:
  Ward(const Surroundings& around, size_t max_beds) : around_(around), max_beds_(max_beds) {}

  // Takes in a bed's state from the journal or the database.
  void Learn(stored::BedState state);

  // For an edge's live call: the bed, taken over from another processor or made if need be.
  absl::StatusOr<std::shared_ptr<Bed>> Claim(const std::string& id, const std::string& edge_id);
  // For a command. NotFound if no processor has the bed, and FailedPrecondition if another has.
  absl::StatusOr<std::shared_ptr<Bed>> Find(const std::string& id) const;
  // As Find, but makes a bed that no processor has.
  absl::StatusOr<std::shared_ptr<Bed>> FindOrAdd(const std::string& id);

  // Whichever processor has the bed.
  std::optional<stored::BedState> StateOf(const std::string& id) const;

  // Call several times a second.
  void Tick();

 private:
  absl::StatusOr<std::shared_ptr<Bed>> FindLocked(const std::string& id) const
      ABSL_SHARED_LOCKS_REQUIRED(mutex_);
  absl::StatusOr<std::shared_ptr<Bed>> Add(const std::string& id)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Surroundings& around_;
  const size_t max_beds_;

  // Taken before any bed's lock.
  mutable absl::Mutex mutex_;
  std::map<std::string, std::shared_ptr<Bed>> beds_ ABSL_GUARDED_BY(mutex_);
  std::map<std::string, stored::BedState> elsewhere_ ABSL_GUARDED_BY(mutex_);
  alarms::Moment next_round_ ABSL_GUARDED_BY(mutex_);
  // Those that asked for ticks between the rounds.
  std::vector<std::shared_ptr<Bed>> fading_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_BEDS_WARD_H_
