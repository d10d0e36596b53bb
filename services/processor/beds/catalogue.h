#ifndef OXIWARD_SERVICES_PROCESSOR_BEDS_CATALOGUE_H_
#define OXIWARD_SERVICES_PROCESSOR_BEDS_CATALOGUE_H_

#include <atomic>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include <absl/status/status.h>
#include <absl/synchronization/mutex.h>

#include "services/processor/beds/surroundings.h"
#include "services/processor/store/stored.pb.h"

namespace oxiward::processor {

// The site's sensor models, which complete partial records. Thread-safe.
class Catalogue {
 public:
  // So that the whole of it fits in one message.
  static constexpr size_t kMaxBytes = size_t{2} << 20;

  explicit Catalogue(const Surroundings& around) : around_(around) {}

  // Takes in an entry from the journal or the database. Returns false if it is no newer.
  bool Learn(const stored::Model& model);
  // Adds or replaces all of the entries, or none.
  absl::Status Put(const v1::SensorCatalogue& entries, const std::string& actor);

  std::optional<v1::SensorModel> Find(const std::string& model) const;
  v1::SensorCatalogue List() const;
  // Changes when any entry does. It takes no lock.
  uint32_t version() const { return version_; }

 private:
  const Surroundings& around_;
  std::atomic<uint32_t> version_ = 1;
  mutable absl::Mutex mutex_;
  std::map<std::string, stored::Model> models_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_BEDS_CATALOGUE_H_
