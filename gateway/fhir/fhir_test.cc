#include <gmock/gmock.h>

#include "gateway/fhir/resources.h"
#include "gateway/fhir/search.h"

namespace oxiward::gateway::fhir {
namespace {

absl::StatusOr<ObservationSearch> Search(Query query) {
  query.emplace_back("patient", "Patient/7");
  return ParseObservationSearch(query);
}

std::string SpanOf(const std::string& date) {
  const absl::StatusOr<ObservationSearch> search = Search({{"date", date}});
  return search.ok() ? FormatUtc(search->start) + " " + FormatUtc(search->end) : "refused";
}

TEST(FhirSearchTest, ADateCoversItsWholePrecision) {
  EXPECT_EQ(SpanOf("2030"), "2030-01-01T00:00:00Z 2031-01-01T00:00:00Z");
  EXPECT_EQ(SpanOf("2030-02"), "2030-02-01T00:00:00Z 2030-03-01T00:00:00Z");
  EXPECT_EQ(SpanOf("eq2030-02-28"), "2030-02-28T00:00:00Z 2030-03-01T00:00:00Z");
  EXPECT_EQ(SpanOf("2030-02-28T10:15+01:00"), "2030-02-28T09:15:00Z 2030-02-28T09:16:00Z");
  EXPECT_EQ(SpanOf("2030-02-28T10:15:07 01:00"), "2030-02-28T09:15:07Z 2030-02-28T09:15:08Z");
  EXPECT_EQ(SpanOf("ge2030-02"), "2030-02-01T00:00:00Z infinite-future");
  EXPECT_EQ(SpanOf("gt2030-02"), "2030-03-01T00:00:00Z infinite-future");
  EXPECT_EQ(SpanOf("le2030-02"), "infinite-past 2030-03-01T00:00:00Z");
  EXPECT_EQ(SpanOf("lt2030-02"), "infinite-past 2030-02-01T00:00:00Z");
  for (const char* bad : {"", "today", "2030-02-30", "ne2030", "30-02-01", "2030-13"}) {
    EXPECT_EQ(SpanOf(bad), "refused") << bad;
  }
}

TEST(FhirSearchTest, CodesInAListAreAlternativesAndRepeatsNarrow) {
  EXPECT_EQ(Search({{"code", "59408-5"}})->measures, 0b01);
  EXPECT_EQ(Search({{"code", "http://loinc.org|8867-4"}})->measures, 0b10);
  EXPECT_EQ(Search({{"code", "2708-6,8867-4"}})->measures, 0b11);
  EXPECT_EQ(Search({{"code", "2708-6"}, {"code", "8867-4"}})->measures, 0);
  EXPECT_EQ(Search({{"code", "http://snomed.info/sct|8867-4"}})->measures, 0);
  EXPECT_EQ(Search({{"category", "laboratory"}})->measures, 0);
}

TEST(FhirSearchTest, RefusesWhatItWouldOtherwiseIgnore) {
  EXPECT_FALSE(Search({{"value-quantity", "lt90"}}).ok());
  EXPECT_FALSE(Search({{"_format", "xml"}}).ok());
  EXPECT_FALSE(Search({{"subject", "8"}}).ok());
  EXPECT_FALSE(Search({{"_cursor", "a.b.c"}}).ok());
  EXPECT_FALSE(ParseObservationSearch({{"code", "2708-6"}}).ok());
  EXPECT_EQ(Search({{"_count", "1001"}})->count, kMaxPageSize);
}

TEST(FhirResourceTest, APatientWhoseIdentifierIsNoFhirIdGoesByTheStay) {
  v1::Stay stay;
  stay.set_id("abc");
  for (const char* identifier : {"", "12/34", "a_b", "..", "stay-other"}) {
    stay.mutable_patient()->set_id(identifier);
    EXPECT_EQ(PatientId(stay), "stay-abc") << identifier;
  }
  stay.mutable_patient()->set_id("MRN-7.1");
  EXPECT_EQ(PatientId(stay), "MRN-7.1");
}

TEST(FhirResourceTest, OnlyASensorsReadingLacksTheMarkOfTestData) {
  const v1::Stay stay;
  for (const auto source :
       {v1::SOURCE_SENSOR, v1::SOURCE_REPLAY, v1::SOURCE_SIMULATOR, v1::SOURCE_UNSPECIFIED}) {
    JsonWriter out;
    WriteObservation({.stay = &stay, .source = source}, out);
    EXPECT_EQ(out.Take().find("HTEST") == std::string::npos, source == v1::SOURCE_SENSOR);
  }
}

}  // namespace
}  // namespace oxiward::gateway::fhir
