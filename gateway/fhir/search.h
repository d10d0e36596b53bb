#ifndef OXIWARD_GATEWAY_FHIR_SEARCH_H_
#define OXIWARD_GATEWAY_FHIR_SEARCH_H_

#include <bitset>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "gateway/fhir/observation.h"

namespace oxiward::gateway::fhir {

using Query = std::vector<std::pair<std::string, std::string>>;

inline constexpr size_t kMaxPageSize = 1000;

// Exactly one of the two is set.
struct PatientSearch {
  // The resource's id.
  std::string id;
  // The hospital's identifier.
  std::string identifier;
};

struct ObservationSearch {
  PatientSearch patient;
  // By their place in kMeasures.
  std::bitset<kMeasures.size()> measures = ~0ULL;
  absl::Time start = absl::InfinitePast();
  // Exclusive.
  absl::Time end = absl::InfiniteFuture();
  bool newest_first = false;
  size_t count = 100;
  // The first Observation of a later page.
  std::optional<ObservationId> cursor;
};

// These refuse a parameter that they do not know: ignoring a filter would return the wrong data.
absl::StatusOr<PatientSearch> ParsePatientSearch(const Query& query);
absl::StatusOr<ObservationSearch> ParseObservationSearch(const Query& query);

}  // namespace oxiward::gateway::fhir

#endif  // OXIWARD_GATEWAY_FHIR_SEARCH_H_
