// The gateway in front of real processors, under --insecure.

#include <csignal>

#include <absl/strings/match.h>
#include <absl/strings/str_split.h>

#include "tests/gateway/gateway_ward.h"

namespace oxiward::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

using GatewayTest = GatewayWard;

bool HasEvent(const Json& update, const Json& alarm, const std::string& state) {
  const std::vector<Json> events = update["alarms"].items();
  return std::any_of(events.begin(), events.end(), [&](const Json& event) {
    return event["id"].text() == alarm["id"].text() && event["state"].text() == state;
  });
}

bool WaitForEvent(WebConnection& stream, const Json& alarm, const std::string& state) {
  const auto has_it = [&](const Json& update) { return HasEvent(update, alarm, state); };
  return stream.WaitForMessage(has_it).present();
}

TEST_F(GatewayTest, TwoProcessorsAreOneWardAndAnAcknowledgementReachesEveryStation) {
  ward.StartProcessor(0);
  ward.StartProcessor(1);
  StartGateway(2);
  StartBed("east/1", 97);
  StartBed("icu/1", 70, {"--processor", ward.processor(1).address});
  // gRPC on the HTTP port.
  Process& watch = ward.StartWatch({"--server", web.address});
  WebConnection station = web.OpenStream("/api/v1/live?units=icu&pleth=true");

  const Json alarm = WaitForAlarm("icu/1", "desaturation");
  ASSERT_TRUE(WaitForNumbers("east/1"));
  const Json steady = Bed("east/1");
  EXPECT_NEAR(steady["spo2"].number(), 97, 1);
  EXPECT_NEAR(steady["pulse_rate"].number(), 72, 3);
  EXPECT_EQ(steady["status"].text(), "ok");
  EXPECT_TRUE(WaitForEvent(station, alarm, "raised"));

  EXPECT_EQ(Acknowledge(alarm).json()["acknowledged_by"].text(), "local");
  EXPECT_TRUE(WaitForEvent(station, alarm, "acknowledged"));
  EXPECT_EQ(test::WaitForAlarm(watch, "icu/1", "desaturation", "acknowledged"), alarm["id"].text());
  const Json update = station.WaitForMessage(
      [](const Json& any) { return any["readings"][0].present() && any["pleth"][0].present(); });
  EXPECT_EQ(update["readings"][0]["bed"].text(), "icu/1");
  EXPECT_FALSE(update["pleth"].Find("bed", "east/1").present());

  const Reply changed =
      web.Send("PATCH", "/api/v1/beds/icu/1/settings", R"({"spo2_low_limit":85})");
  EXPECT_EQ(changed.json()["settings"]["spo2_low_limit"].number(), 85) << changed.body;
  EXPECT_EQ(web.Send("PATCH", "/api/v1/beds/icu/1/settings", R"({"spo2_low_limit":500})").status,
            400);

  EXPECT_EQ(gateway->Stop(), 0);
  station.WaitForMessage([](const Json&) { return false; });
  EXPECT_EQ(station.close_code(), 1001);
}

TEST_F(GatewayTest, AFrozenProcessorsBedsStayBlankAndAlarmingUntilItReturns) {
  Process& processor = ward.StartProcessor(0);
  ward.StartProcessor(1);
  StartGateway(2);
  StartBed("icu/1", 70);
  StartBed("icu/2", 97, {"--processor", ward.processor(1).address});
  const Json desaturation = WaitForAlarm("icu/1", "desaturation");

  processor.Signal(SIGSTOP);
  const Json fault = WaitForAlarm("icu/1", "system_fault");
  const Json bed = Bed("icu/1");
  EXPECT_THAT(fault["message"].text(), HasSubstr(ward.processor(0).address));
  EXPECT_FALSE(bed["spo2"].present());
  EXPECT_EQ(bed["status"].text(), "offline");
  EXPECT_TRUE(bed["alarms"].Find("id", desaturation["id"].text()).present());
  EXPECT_THAT(web.Get("/api/v1/beds").json()["system_alarms"][0]["message"].text(),
              HasSubstr(ward.processor(0).address));
  EXPECT_EQ(Acknowledge(fault).json()["state"].text(), "acknowledged");
  EXPECT_EQ(Acknowledge(desaturation).json()["state"].text(), "acknowledged");
  EXPECT_EQ(web.Send("POST", "/api/v1/beds/icu/1/discharge").status, 503);
  EXPECT_TRUE(WaitForNumbers("icu/2"));
  EXPECT_EQ(web.Get("/api/v1/beds/icu/1/trends").status, 200);

  WebConnection station = web.OpenStream("/api/v1/live");
  ASSERT_TRUE(WaitForEvent(station, fault, "acknowledged"));
  processor.Signal(SIGCONT);
  EXPECT_TRUE(WaitForEvent(station, fault, "cleared"));
  EXPECT_TRUE(WaitForNumbers("icu/1"));
  // The acknowledgement made in its absence reaches it.
  EXPECT_TRUE(Eventually([&] {
    const Json entries = web.Get("/api/v1/beds/icu/1/audit").json()["entries"];
    return entries.Find("subject", desaturation["id"].text()).present();
  }));
}

TEST_F(GatewayTest, ABedMovesWithItsAlarmWhenItsProcessorIsKilled) {
  Process& first = ward.StartProcessor(0);
  StartGateway(2);
  StartBed("icu/1", 70,
           {"--processor", ward.processor(0).address + "," + ward.processor(1).address});
  const Json alarm = WaitForAlarm("icu/1", "desaturation");
  ASSERT_TRUE(Eventually([&] {
    return web.Get("/api/v1/beds/icu/1/alarms")
        .json()["alarms"]
        .Find("kind", "desaturation")
        .present();
  }));
  ward.StartProcessor(1);
  ASSERT_TRUE(Follows(2));
  const std::string before = Bed("icu/1")["processor"].text();

  first.Kill();
  ASSERT_TRUE(Eventually([&] {
    const Json bed = Bed("icu/1");
    EXPECT_TRUE(bed["alarms"].Find("id", alarm["id"].text()).present());
    return bed["processor"].text() != before && bed["spo2"].present();
  }));
  EXPECT_FALSE(Bed("icu/1")["alarms"].Find("kind", "system_fault").present());
  EXPECT_EQ(Acknowledge(alarm).status, 200);
  EXPECT_TRUE(
      Eventually([&] { return web.Get("/api/v1/beds").json()["system_alarms"][0].present(); }));
}

TEST_F(GatewayTest, AReportedFaultIsHeldByOneProcessorAsTheyComeAndGo) {
  ward.StartProcessor(1);
  StartGateway(2);
  ASSERT_TRUE(Follows(1));
  const client::Station station = Dial(grpc_address, {.insecure = true});
  const auto holds_it = [&](size_t processor) {
    const client::Station direct = Dial(ward.processor(processor).address, {.insecure = true});
    return absl::StrContains(direct.ListBeds({}).value().DebugString(), "no receiver");
  };
  v1::ReportFaultRequest report;
  report.set_source("hl7-export");
  report.set_message("no receiver");
  ASSERT_TRUE(station.ReportFault(report).ok());
  EXPECT_TRUE(holds_it(1));

  ward.StartProcessor(0);
  ASSERT_TRUE(Follows(2));
  ASSERT_TRUE(station.ReportFault(report).ok());
  EXPECT_TRUE(holds_it(0));
  EXPECT_FALSE(holds_it(1));
}

TEST_F(GatewayTest, HistoryThatHangsDelaysNoAlarmOrAcknowledgement) {
  ward.StartProcessor();
  StartGateway();
  StartBed("icu/1", 70);
  const Json alarm = WaitForAlarm("icu/1", "desaturation");
  WebConnection station = web.OpenStream("/api/v1/live");
  ASSERT_TRUE(WaitForEvent(station, alarm, "raised"));

  ward.database().Freeze();
  std::vector<WebConnection> readers;
  while (readers.size() < 20) {
    readers.emplace_back(web.address).Write(web.Format("GET", "/api/v1/beds/icu/1/trends"));
  }
  EXPECT_EQ(Acknowledge(alarm).status, 200);
  EXPECT_TRUE(WaitForEvent(station, alarm, "acknowledged"));
  // All of that happened while the reads were still waiting.
  EXPECT_THAT(HttpGet(metrics_address, "/metrics").body, Not(HasSubstr("/trends")));
  ward.database().Thaw();
}

TEST_F(GatewayTest, ServesAStaysHistoryAndKeepsAFormulaAsTextInTheExport) {
  ward.StartProcessor();
  StartGateway();
  ASSERT_TRUE(Follows(1));
  const std::string stay = Admit("icu/1", R"({"id": "@7", "name": "=1+1"})");
  ASSERT_EQ(ward.StartEdge("icu/1", ward.Replay({{30, 97}, {30, 70}})).Wait(), 0);
  const auto get = [&](const std::string& rest) { return web.Get("/api/v1/beds/icu/1/" + rest); };

  EXPECT_NEAR(get("trends").json()["points"].items().size(), 60, 2);
  EXPECT_NEAR(get("trends?step_s=10&last_s=30").json()["points"].items().size(), 3, 1);
  EXPECT_NEAR(get("summary").json()["lowest_spo2"].number(), 70, 2);
  EXPECT_EQ(get("waveform?last_s=10").json()["runs"][0]["rate_hz"].number(), 50);
  EXPECT_EQ(get("sensors").json()["uses"][0]["source"].text(), "replay");
  EXPECT_TRUE(get("audit").json()["entries"].Find("action", "admit").present());
  EXPECT_TRUE(
      Eventually([&] { return absl::StrContains(get("alarms.csv").body, ",desaturation,"); }));
  EXPECT_THAT(get("alarms.csv").body,
              AllOf(HasSubstr(",source,from_backlog\r\n"), HasSubstr(",replay,false\r\n")));
  EXPECT_EQ(get("trends?lsat_s=10").status, 400);
  EXPECT_EQ(get("trends?bed=east/1").status, 400);

  const std::vector<std::string> rows = absl::StrSplit(get("trends.csv").body, "\r\n");
  ASSERT_GT(rows.size(), 25);
  EXPECT_THAT(rows[0], HasSubstr("time,bed,patient_id,patient_name,spo2,"));
  EXPECT_THAT(rows[25], AllOf(::testing::ContainsRegex(R"(Z,icu/1,"?'@7"?,"?'=1\+1"?,9[67])"),
                              ::testing::EndsWith(",ok,,replay")));

  ASSERT_EQ(web.Send("POST", "/api/v1/beds/icu/1/discharge").status, 200);
  EXPECT_TRUE(
      Eventually([&] { return get("trends?stay_id=" + stay).json()["points"][20].present(); }));
  EXPECT_FALSE(get("trends").json()["points"][0].present());
}

TEST_F(GatewayTest, WithNoProcessorItServesThePageAndAFaultAndRefusesOtherSites) {
  StartGateway();
  const Reply page = web.Get("/");
  EXPECT_THAT(page.body, HasSubstr("app.js"));
  EXPECT_THAT(page.headers.at("content-security-policy"), StartsWith("default-src 'none'"));
  EXPECT_THAT(web.Get("/app.js").headers.at("content-type"), StartsWith("text/javascript"));
  EXPECT_EQ(web.Get("/nothing").status, 404);
  EXPECT_EQ(web.Send("PUT", "/api/v1/session").headers.at("allow"), "GET, POST, DELETE");
  EXPECT_TRUE(web.Get("/api/v1/session").json()["insecure"].is_true());

  EXPECT_EQ(web.With("Host", "localhost:1").Get("/api/v1/beds").status, 200);
  EXPECT_EQ(web.With("Host", "other.example").Get("/api/v1/beds").status, 403);
  EXPECT_EQ(web.With("Origin", "http://" + web.address).Get("/api/v1/beds").status, 200);
  for (const char* origin : {"http://other.example", "http://127.0.0.1:1", "null"}) {
    int status = 0;
    web.With("Origin", origin).OpenStream("/api/v1/live", &status);
    EXPECT_EQ(status, 403);
    EXPECT_EQ(web.With("Origin", origin).Send("POST", "/api/v1/beds/a/1/discharge").status, 403);
  }
  EXPECT_EQ(
      web.With("Content-Type", "text/plain").Send("POST", "/api/v1/beds/a/1/admit", "{}").status,
      400);

  Json fault;
  ASSERT_TRUE(Eventually(
      [&] { return (fault = web.Get("/api/v1/beds").json()["system_alarms"][0]).present(); }));
  EXPECT_EQ(fault["kind"].text(), "system_fault");
  EXPECT_EQ(Acknowledge(fault).json()["state"].text(), "acknowledged");
}

TEST(GatewayStartTest, RefusesToRunOpenToTheNetworkAndSaysWhatToDo) {
  const auto error = [](Arguments arguments) {
    arguments.insert(arguments.begin(), Program("oxiward-gateway"));
    const Outcome outcome = RunToEnd(arguments);
    EXPECT_GT(outcome.exit_code, 0);
    return outcome.err;
  };
  const std::string processor = FreeAddress();
  EXPECT_THAT(error({"--processor", processor}), HasSubstr("oxiward certs"));
  EXPECT_THAT(error({"--processor", processor, "--insecure", "--listen", "0.0.0.0:0"}),
              HasSubstr("loopback"));
  EXPECT_THAT(error({"--insecure"}), HasSubstr("--processor"));
}

}  // namespace
}  // namespace oxiward::test
