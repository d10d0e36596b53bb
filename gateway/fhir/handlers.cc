#include "gateway/fhir/handlers.h"

#include <algorithm>
#include <set>

#include "gateway/fhir/readings.h"
#include "gateway/fhir/resources.h"
#include "gateway/fhir/search.h"
#include "gateway/ward/sources.h"
#include "libs/runtime/status.h"
#include "libs/wire/time.h"

namespace oxiward::gateway::fhir {
namespace {

using Stays = std::vector<v1::Stay>;

// Those with a patient, in the caller's units, newest first.
absl::StatusOr<Stays> ListAdmittedStays(const Desk& desk, const v1::ListStaysRequest& request) {
  Stays stays;
  const absl::StatusOr<v1::ListStaysResponse> found = desk.ListStays(request);
  // A malformed id is one that nothing has.
  if (absl::IsNotFound(found.status()) || absl::IsInvalidArgument(found.status())) return stays;
  RETURN_IF_ERROR(found.status());
  std::copy_if(found->stays().begin(), found->stays().end(), std::back_inserter(stays),
               [](const v1::Stay& stay) { return stay.has_patient(); });
  return stays;
}

absl::StatusOr<Stays> FindStays(const Desk& desk, const PatientSearch& patient) {
  v1::ListStaysRequest request;
  if (const std::optional<std::string> stay_id = StayOfPatientId(patient.id)) {
    request.set_stay_id(*stay_id);
  } else {
    request.set_patient_id(patient.id + patient.identifier);
  }
  ASSIGN_OR_RETURN(Stays stays, ListAdmittedStays(desk, request));
  if (!patient.id.empty()) {
    std::erase_if(stays, [&](const v1::Stay& stay) { return PatientId(stay) != patient.id; });
  }
  return stays;
}

// Adds the stay's matching observations, from the search's cursor on, until there are `most`.
absl::Status Collect(const Desk& desk, const v1::Stay& stay, const ObservationSearch& search,
                     size_t most, std::vector<Observation>& observations) {
  Seconds seconds{stay, search.start, search.end};
  const bool resumes = search.cursor && search.cursor->stay_id == stay.id();
  if (resumes && search.newest_first) {
    seconds.end = std::min(seconds.end, search.cursor->time + absl::Seconds(1));
  } else if (resumes) {
    seconds.start = std::max(seconds.start, search.cursor->time);
  }
  ASSIGN_OR_RETURN(const std::vector<v1::Reading> readings, search.newest_first
                                                                ? ReadNewest(desk, seconds, most)
                                                                : ReadOldest(desk, seconds, most));
  if (readings.empty()) return absl::OkStatus();
  const absl::Time first = wire::FromProto(readings.front().time());
  const absl::Time last = wire::FromProto(readings.back().time());
  const Seconds covered{stay, std::min(first, last), std::max(first, last) + absl::Seconds(1)};
  ASSIGN_OR_RETURN(const v1::ListSensorsResponse sensors, desk.ListSensors(ToPeriod(covered)));

  for (const v1::Reading& reading : readings) {
    const absl::Time time = wire::FromProto(reading.time());
    const size_t from = resumes && time == search.cursor->time ? search.cursor->measure : 0;
    for (size_t measure = from; measure < kMeasures.size(); ++measure) {
      if (!search.measures[measure] || observations.size() == most) continue;
      observations.push_back({{stay.id(), time, measure}, &stay, reading, SourceAt(sensors, time)});
    }
  }
  return absl::OkStatus();
}

std::string PageUrl(const Call& call, const ObservationId& cursor) {
  std::string url = call.origin + "/fhir/Observation?";
  for (const auto& [key, value] : call.target.query) {
    if (key != "_cursor") absl::StrAppend(&url, key, "=", http::PercentEncode(value), "&");
  }
  return url + "_cursor=" + cursor.ToString();
}

}  // namespace

Outcome GetMetadata(const Call& call) { return CapabilityStatement(call.origin + "/fhir"); }

Outcome SearchPatients(const Call& call) {
  ASSIGN_OR_RETURN(const PatientSearch search, ParsePatientSearch(call.target.query));
  ASSIGN_OR_RETURN(const Stays stays, FindStays(call.desk, search));
  Bundle bundle(call.origin + call.request.target, "");
  std::set<std::string> listed;
  for (const v1::Stay& stay : stays) {
    const std::string id = PatientId(stay);
    if (!listed.insert(id).second) continue;
    WritePatient(stay, bundle.AddEntry(absl::StrCat(call.origin, "/fhir/Patient/", id)));
  }
  return bundle.Finish();
}

Outcome ReadPatient(const Call& call) {
  ASSIGN_OR_RETURN(const Stays stays, FindStays(call.desk, {.id = call.path.at("id")}));
  if (stays.empty()) return absl::NotFoundError("there is no such patient in your units");
  JsonWriter out;
  WritePatient(stays.front(), out);
  return ResourceResponse(out);
}

Outcome SearchObservations(const Call& call) {
  ASSIGN_OR_RETURN(const ObservationSearch search, ParseObservationSearch(call.target.query));
  ASSIGN_OR_RETURN(Stays stays, FindStays(call.desk, search.patient));
  if (!search.newest_first) std::reverse(stays.begin(), stays.end());
  auto stay = std::find_if(stays.begin(), stays.end(), [&](const v1::Stay& candidate) {
    return !search.cursor || search.cursor->stay_id == candidate.id();
  });
  // The one past the page shows that there is another, and where it starts.
  const size_t most = search.count + 1;
  std::vector<Observation> observations;
  for (; stay != stays.end() && observations.size() < most && search.measures.any(); ++stay) {
    RETURN_IF_ERROR(Collect(call.desk, *stay, search, most, observations));
  }
  std::string next_url;
  if (observations.size() == most) {
    next_url = PageUrl(call, observations.back().id);
    observations.pop_back();
  }
  Bundle bundle(call.origin + call.request.target, next_url);
  for (const Observation& observation : observations) {
    WriteObservation(observation, bundle.AddEntry(call.origin + "/fhir/Observation/" +
                                                  observation.id.ToString()));
  }
  return bundle.Finish();
}

Outcome ReadObservation(const Call& call) {
  const absl::Status missing = absl::NotFoundError("there is no such observation in your units");
  const std::optional<ObservationId> id = ObservationId::Parse(call.path.at("id"));
  if (!id) return missing;
  v1::ListStaysRequest request;
  request.set_stay_id(id->stay_id);
  ASSIGN_OR_RETURN(const Stays stays, ListAdmittedStays(call.desk, request));
  if (stays.empty()) return missing;
  const ObservationSearch search{
      .measures = 1ULL << id->measure, .start = id->time, .end = id->time + absl::Seconds(1)};
  std::vector<Observation> observations;
  RETURN_IF_ERROR(Collect(call.desk, stays.front(), search, 1, observations));
  if (observations.empty()) return missing;
  JsonWriter out;
  WriteObservation(observations.front(), out);
  return ResourceResponse(out);
}

}  // namespace oxiward::gateway::fhir
