#include "gateway/fhir/observation.h"

#include <vector>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include "libs/wire/ids.h"

namespace oxiward::gateway::fhir {

std::optional<ObservationId> ObservationId::Parse(const std::string& text) {
  const std::vector<std::string> parts = absl::StrSplit(text, '.');
  int64_t second = 0;
  if (parts.size() != 3 || !wire::CheckToken("stay", parts[0]).ok() ||
      !absl::SimpleAtoi(parts[1], &second)) {
    return std::nullopt;
  }
  for (size_t measure = 0; measure < kMeasures.size(); ++measure) {
    const ObservationId id{parts[0], absl::FromUnixSeconds(second), measure};
    if (id.ToString() == text) return id;
  }
  return std::nullopt;
}

std::string ObservationId::ToString() const {
  return absl::StrCat(stay_id, ".", absl::ToUnixSeconds(time), ".",
                      std::string(kMeasures.at(measure).name));
}

}  // namespace oxiward::gateway::fhir
