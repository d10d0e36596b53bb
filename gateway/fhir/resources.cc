#include "gateway/fhir/resources.h"

#include <absl/strings/ascii.h>

#include "libs/oximetry/reading.h"
#include "libs/wire/ids.h"
#include "libs/wire/names.h"
#include "libs/wire/reading.h"

namespace oxiward::gateway::fhir {
namespace {

constexpr std::string_view kStayPrefix = "stay-";

void WriteCoding(std::string_view system, std::string_view code, JsonWriter& out) {
  out.Object().Member("system", system).Member("code", code).EndObject();
}

void WriteConcept(std::string_view system, std::string_view code, std::string_view text,
                  JsonWriter& out) {
  WriteCoding(system, code, out.Object().Key("coding").Array());
  out.EndArray().Member("text", text).EndObject();
}

// FHIR allows no blank string.
bool IsBlank(const std::string& text) { return absl::StripAsciiWhitespace(text).empty(); }

void WriteValueOrAbsence(const Observation& observation, JsonWriter& out) {
  const v1::Reading& reading = observation.reading;
  const bool is_spo2 = observation.id.measure == kSpo2;
  if (is_spo2 ? reading.has_spo2() : reading.has_pulse_rate()) {
    const std::string_view unit = kMeasures.at(observation.id.measure).unit;
    out.Key("valueQuantity").Object();
    out.Key("value").Number(is_spo2 ? reading.spo2() : reading.pulse_rate());
    out.Member("unit", unit).Member("system", "http://unitsofmeasure.org").Member("code", unit);
    out.EndObject();
    return;
  }
  const bool no_signal = reading.status() == v1::READING_STATUS_PROBE_OFF ||
                         reading.status() == v1::READING_STATUS_NO_DATA;
  std::string text = wire::Spell(reading.status());
  const std::string_view advice = oximetry::Advice(wire::FromProto(reading.reason()));
  if (!advice.empty()) text.append(": ").append(advice);
  WriteConcept("http://terminology.hl7.org/CodeSystem/data-absent-reason",
               no_signal ? "not-performed" : "error", text, out.Key("dataAbsentReason"));
}

using SearchParameters = std::initializer_list<std::pair<std::string_view, std::string_view>>;

void WriteCapability(std::string_view type, SearchParameters parameters, JsonWriter& out) {
  out.Object().Member("type", type).Key("interaction").Array();
  for (const char* code : {"read", "search-type"}) out.Object().Member("code", code).EndObject();
  out.EndArray().Key("searchParam").Array();
  for (const auto& [name, kind] : parameters) {
    out.Object().Member("name", name).Member("type", kind).EndObject();
  }
  out.EndArray().EndObject();
}

}  // namespace

std::string PatientId(const v1::Stay& stay) {
  const std::string& id = stay.patient().id();
  // Dots alone would be resolved away as part of a URL's path.
  const bool allowed = wire::CheckToken("id", id).ok() && id.find('_') == std::string::npos &&
                       id.find_first_not_of('.') != std::string::npos;
  return allowed && !id.starts_with(kStayPrefix) ? id : std::string(kStayPrefix) + stay.id();
}

std::optional<std::string> StayOfPatientId(const std::string& id) {
  if (!id.starts_with(kStayPrefix)) return std::nullopt;
  return id.substr(kStayPrefix.size());
}

void WritePatient(const v1::Stay& stay, JsonWriter& out) {
  const v1::Patient& patient = stay.patient();
  out.Object().Member("resourceType", "Patient").Member("id", PatientId(stay));
  if (!IsBlank(patient.id())) {
    out.Key("identifier").Array().Object().Member("value", patient.id()).EndObject().EndArray();
  }
  if (!IsBlank(patient.name())) {
    out.Key("name").Array().Object().Member("text", patient.name()).EndObject().EndArray();
  }
  out.EndObject();
}

void WriteObservation(const Observation& observation, JsonWriter& out) {
  const Measure& measure = kMeasures.at(observation.id.measure);
  const bool is_test = observation.source != v1::SOURCE_SENSOR;
  out.Object().Member("resourceType", "Observation").Member("id", observation.id.ToString());
  out.Key("meta").Object().Key("profile").Array();
  out.String("http://hl7.org/fhir/StructureDefinition/" + std::string(measure.profile)).EndArray();
  if (is_test) {
    WriteCoding("http://terminology.hl7.org/CodeSystem/v3-ActReason", "HTEST",
                out.Key("security").Array());
    out.EndArray();
  }
  // No person has verified it.
  out.EndObject().Member("status", "preliminary");
  WriteConcept(kCategorySystem, "vital-signs", "Vital Signs", out.Key("category").Array());
  out.EndArray().Key("code").Object().Key("coding").Array();
  for (const std::string_view code : measure.codes) WriteCoding(kLoinc, code, out);
  out.EndArray().Member("text", measure.title).EndObject();
  out.Key("subject").Object().Member("reference", "Patient/" + PatientId(*observation.stay));
  out.EndObject().Key("effectiveDateTime").Time(observation.id.time);
  WriteValueOrAbsence(observation, out);
  if (is_test) {
    const std::string source = wire::Spell(observation.source);
    out.Key("note").Array().Object();
    out.Member("text", "Test data, not measured on this patient. Source: " +
                           (source.empty() ? "unknown" : source) + ".");
    out.EndObject().EndArray();
  }
  out.Key("device").Object().Member("display", "Oxiward, bed " + observation.stay->bed());
  out.EndObject().EndObject();
}

Bundle::Bundle(const std::string& self_url, const std::string& next_url) {
  out_.Object().Member("resourceType", "Bundle").Member("type", "searchset").Key("link").Array();
  out_.Object().Member("relation", "self").Member("url", self_url).EndObject();
  if (!next_url.empty()) {
    out_.Object().Member("relation", "next").Member("url", next_url).EndObject();
  }
  out_.EndArray();
}

JsonWriter& Bundle::AddEntry(const std::string& full_url) {
  std::exchange(has_entries_, true) ? out_.EndObject() : out_.Key("entry").Array();
  out_.Object().Member("fullUrl", full_url);
  return out_.Key("search").Object().Member("mode", "match").EndObject().Key("resource");
}

http::Response Bundle::Finish() {
  if (has_entries_) out_.EndObject().EndArray();
  return ResourceResponse(out_.EndObject());
}

http::Response CapabilityStatement(const std::string& base_url) {
  // Of the last change to what is stated here.
  constexpr std::string_view kDate = "2026-12-20";
  JsonWriter out;
  out.Object().Member("resourceType", "CapabilityStatement").Member("status", "active");
  out.Member("date", kDate).Member("kind", "instance");
  out.Key("implementation").Object().Member("description", "Oxiward gateway");
  out.Member("url", base_url).EndObject().Member("fhirVersion", "4.0.1");
  out.Key("format").Array().String("json").EndArray();
  out.Key("rest").Array().Object().Member("mode", "server").Key("resource").Array();
  WriteCapability("Patient", {{"_id", "token"}, {"identifier", "token"}}, out);
  WriteCapability("Observation",
                  {{"patient", "reference"},
                   {"subject", "reference"},
                   {"code", "token"},
                   {"category", "token"},
                   {"date", "date"}},
                  out);
  return ResourceResponse(out.EndArray().EndObject().EndArray().EndObject());
}

http::Response OperationOutcome(std::string_view issue_code, const std::string& message) {
  JsonWriter out;
  out.Object().Member("resourceType", "OperationOutcome").Key("issue").Array().Object();
  out.Member("severity", "error").Member("code", issue_code);
  if (!IsBlank(message)) out.Member("diagnostics", message);
  return ResourceResponse(out.EndObject().EndArray().EndObject());
}

http::Response ResourceResponse(JsonWriter& resource) {
  return {.headers = {{"Content-Type", "application/fhir+json; charset=utf-8"}},
          .body = resource.Take()};
}

}  // namespace oxiward::gateway::fhir
