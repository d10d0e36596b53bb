// FHIR from a real gateway, checked by tests/fhir/check.mjs.

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "tests/gateway/gateway_ward.h"

namespace oxiward::test {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Ids = std::vector<std::string>;

class GatewayFhirTest : public GatewayWard {
 protected:
  GatewayFhirTest() {
    ward.StartProcessor();
    StartGateway();
    EXPECT_TRUE(Follows(1));
  }

  void Record(const std::string& bed, const std::string& patient_json) {
    Admit(bed, patient_json);
    EXPECT_EQ(ward.StartEdge(bed, ward.Replay({{25, 95}, {.seconds = 10, .pulse_bpm = 0}})).Wait(),
              0);
  }

  // Follows the next links to the end.
  Ids Search(const std::string& query) const {
    Ids ids;
    for (std::string url = "/fhir/Observation?" + query; !url.empty();) {
      const Reply reply = web.Get(url.substr(url.find("/fhir")));
      EXPECT_EQ(reply.status, 200) << reply.body;
      const Json bundle = reply.json();
      for (const Json& entry : bundle["entry"].items())
        ids.push_back(entry["resource"]["id"].text());
      url = bundle["link"].Find("relation", "next")["url"].text();
    }
    return ids;
  }
};

TEST_F(GatewayFhirTest, PagesHoldEachObservationOnceInEitherOrderAcrossStays) {
  Record("icu/1", R"({"id": "P1"})");
  Record("east/2", R"({"id": "P1"})");
  Record("icu/3", R"({"id": "P2"})");
  const Ids all = Search("patient=P1&_count=1000");
  ASSERT_NEAR(all.size(), 2 * 2 * 35, 8);
  EXPECT_EQ(std::set(all.begin(), all.end()).size(), all.size());
  EXPECT_EQ(Search("subject=Patient/P1&_count=7"), all);
  EXPECT_THAT(Search("patient.identifier=P1&_count=7&_sort=-date"),
              ::testing::UnorderedElementsAreArray(all));

  Ids spo2 = Search("patient=P2&code=http://loinc.org|2708-6&_count=9");
  EXPECT_THAT(spo2, ::testing::Each(::testing::EndsWith(".spo2")));
  ASSERT_GT(spo2.size(), 30);
  const auto time_of = [&](size_t i) {
    return web.Get("/fhir/Observation/" + spo2[i]).json()["effectiveDateTime"].text();
  };
  const std::string query = "patient=P2&code=59408-5&_count=4";
  const std::string dates = "&date=gt" + time_of(9) + "&date=le" + time_of(20);
  EXPECT_EQ(Search(query + dates), Ids(spo2.begin() + 10, spo2.begin() + 21));
  EXPECT_EQ(Search(query + dates + "&_sort=-date"), Ids(spo2.rend() - 21, spo2.rend() - 10));
  // From far past the last reading, across the gap.
  EXPECT_EQ(Search(query + "&date=lt2100&_sort=-date"), Ids(spo2.rbegin(), spo2.rend()));
  EXPECT_THAT(Search("patient=P2&date=2001"), IsEmpty());
  EXPECT_THAT(Search("patient=P2&date=ge2100"), IsEmpty());
  EXPECT_THAT(Search("patient=nobody"), IsEmpty());
}

TEST_F(GatewayFhirTest, EveryKindOfAnswerPassesTheProfileChecker) {
  Record("icu/1", R"({"id": "12/34", "name": "<b>\"=1+1\"</b>"})");
  const Json patient = web.Get("/fhir/Patient?identifier=12%2F34").json()["entry"][0]["resource"];
  EXPECT_EQ(patient["name"][0]["text"].text(), "<b>\"=1+1\"</b>");
  const std::string search = "/fhir/Observation?patient=" + patient["id"].text();

  const std::vector<Json> entries = web.Get(search + "&code=2708-6").json()["entry"].items();
  ASSERT_GT(entries.size(), 30);
  const Json measured = entries[20]["resource"];
  EXPECT_NEAR(measured["valueQuantity"]["value"].number(), 95, 1);
  EXPECT_EQ(measured["meta"]["security"][0]["code"].text(), "HTEST");
  EXPECT_THAT(measured["note"][0]["text"].text(), HasSubstr("replay"));
  EXPECT_THAT(entries.back()["resource"]["dataAbsentReason"]["text"].text(),
              HasSubstr("probe_off"));

  Arguments check = {"node", FHIR_CHECKER};
  const auto add = [&](const std::string& json) {
    check.push_back(ward.folder().Write(absl::StrCat(check.size(), ".json"), json));
    return check.back();
  };
  for (const std::string& target :
       Ids{"/fhir/metadata", "/fhir/Patient/" + patient["id"].text(), "/fhir/Patient/nobody",
           "/fhir/Patient?_id=nobody", "/fhir/Observation?colour=red", search,
           search + "&_count=3"}) {
    const Reply reply = web.Get(target);
    EXPECT_THAT(reply.headers.at("content-type"), HasSubstr("application/fhir+json"));
    add(reply.body);
  }
  // The checker must find each of these faults, and nothing else.
  const std::string good = web.Get("/fhir/Observation/" + measured["id"].text()).body;
  std::set<std::string> spoiled;
  const std::map<std::string, std::string> spoilers = {{R"("code":"%")", R"("code":"1")"},
                                                       {"preliminary", "cancelled"},
                                                       {"Z\"", "\""},
                                                       {"vital-signs", "laboratory"},
                                                       {"\"subject\"", "\"encounter\""}};
  for (const auto& [from, to] : spoilers)
    spoiled.insert(add(absl::StrReplaceAll(good, {{from, to}})));
  const Outcome outcome = RunToEnd(check);
  std::set<std::string> faulted;
  for (const absl::string_view line : absl::StrSplit(outcome.out, '\n', absl::SkipEmpty())) {
    faulted.emplace(line.substr(0, line.find(':')));
  }
  EXPECT_EQ(faulted, spoiled) << outcome.out << outcome.err;
}

}  // namespace
}  // namespace oxiward::test
