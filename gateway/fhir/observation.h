#ifndef OXIWARD_GATEWAY_FHIR_OBSERVATION_H_
#define OXIWARD_GATEWAY_FHIR_OBSERVATION_H_

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <absl/time/time.h>

namespace oxiward::gateway::fhir {

// What is measured. Each stored second gives one Observation of each.
struct Measure {
  // The end of an Observation's id.
  std::string_view name;
  std::string_view title;
  // LOINC: the code that the profile demands, and one that says it was by pulse oximetry.
  std::array<std::string_view, 2> codes;
  // UCUM.
  std::string_view unit;
  std::string_view profile;
};

inline constexpr auto kMeasures = std::to_array<Measure>({
    {"spo2", "Oxygen saturation by pulse oximetry", {"2708-6", "59408-5"}, "%", "oxygensat"},
    {"pulse", "Pulse rate by pulse oximetry", {"8867-4", "8889-8"}, "/min", "heartrate"},
});
inline constexpr size_t kSpo2 = 0;

inline constexpr char kLoinc[] = "http://loinc.org";
inline constexpr char kCategorySystem[] =
    "http://terminology.hl7.org/CodeSystem/observation-category";

// Names one Observation. As text it is "STAY.UNIXSECOND.MEASURE".
struct ObservationId {
  std::string stay_id;
  absl::Time time;
  // In kMeasures.
  size_t measure = 0;

  static std::optional<ObservationId> Parse(const std::string& text);
  std::string ToString() const;
};

}  // namespace oxiward::gateway::fhir

#endif  // OXIWARD_GATEWAY_FHIR_OBSERVATION_H_
