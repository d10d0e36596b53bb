#ifndef OXIWARD_GATEWAY_FHIR_RESOURCES_H_
#define OXIWARD_GATEWAY_FHIR_RESOURCES_H_

// FHIR R4 resources as JSON.

#include <optional>
#include <string>
#include <string_view>

#include "gateway/fhir/observation.h"
#include "gateway/http/message.h"
#include "gateway/json/writer.h"
#include "oxiward/v1/bed.pb.h"

namespace oxiward::gateway::fhir {

// The id of the Patient in a stay: the hospital's own if FHIR allows it as an id, and otherwise
// "stay-" and the stay's.
std::string PatientId(const v1::Stay& stay);
// The stay that such an id names, if it is of the second form.
std::optional<std::string> StayOfPatientId(const std::string& id);

struct Observation {
  ObservationId id;
  // Must outlive this.
  const v1::Stay* stay = nullptr;
  v1::Reading reading;
  v1::Source source = v1::SOURCE_UNSPECIFIED;
};

void WritePatient(const v1::Stay& stay, JsonWriter& out);
void WriteObservation(const Observation& observation, JsonWriter& out);

// A searchset Bundle. FHIR allows no empty list, which this looks after.
class Bundle {
 public:
  // `next_url` is empty on the last page.
  Bundle(const std::string& self_url, const std::string& next_url);

  // Write the entry's resource to the result.
  JsonWriter& AddEntry(const std::string& full_url);
  http::Response Finish();

 private:
  JsonWriter out_;
  bool has_entries_ = false;
};

http::Response CapabilityStatement(const std::string& base_url);
http::Response OperationOutcome(std::string_view issue_code, const std::string& message);
http::Response ResourceResponse(JsonWriter& resource);

}  // namespace oxiward::gateway::fhir

#endif  // OXIWARD_GATEWAY_FHIR_RESOURCES_H_
