#ifndef OXIWARD_GATEWAY_FHIR_READINGS_H_
#define OXIWARD_GATEWAY_FHIR_READINGS_H_

#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "gateway/ward/desk.h"

namespace oxiward::gateway::fhir {

// A stay's stored seconds from `start` up to `end`, either of which may be infinite.
struct Seconds {
  const v1::Stay& stay;
  absl::Time start;
  absl::Time end;
};

v1::Period ToPeriod(const Seconds& seconds);

// The first `count` of them, oldest first, or the last `count`, newest first. Neither reads much
// more than it returns.
absl::StatusOr<std::vector<v1::Reading>> ReadOldest(const Desk& desk, const Seconds& seconds,
                                                    size_t count);
absl::StatusOr<std::vector<v1::Reading>> ReadNewest(const Desk& desk, Seconds seconds,
                                                    size_t count);

}  // namespace oxiward::gateway::fhir

#endif  // OXIWARD_GATEWAY_FHIR_READINGS_H_
