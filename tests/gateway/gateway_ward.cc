#include "tests/gateway/gateway_ward.h"

#include <absl/strings/match.h>
#include <absl/strings/str_split.h>

#include "gateway/http/url.h"

namespace oxiward::test {

void GatewayWard::StartGateway(size_t processors, const Arguments& more) {
  Arguments command = {Program("oxiward-gateway"),
                       "--listen",
                       web.address,
                       "--grpc-listen",
                       grpc_address,
                       "--metrics",
                       metrics_address};
  for (size_t i = 0; i < processors; ++i) {
    command.insert(command.end(), {"--processor", ward.processor(i).address});
  }
  if (std::find(more.begin(), more.end(), "--certs") == more.end()) command.push_back("--insecure");
  command.insert(command.end(), more.begin(), more.end());
  gateway = std::make_unique<Process>(command);
  if (!gateway->WaitForLine({"serving the station"})) {
    throw std::runtime_error("the gateway did not start: " + gateway->err());
  }
}

bool GatewayWard::Follows(int processors) const {
  return Eventually([&] {
    const std::vector<std::string> lines =
        absl::StrSplit(HttpGet(metrics_address, "/metrics").body, '\n');
    return processors == std::count_if(lines.begin(), lines.end(), [](const std::string& line) {
             return line.starts_with("oxiward_gateway_processor_up{") && line.ends_with(" 1");
           });
  });
}

Process& GatewayWard::StartBed(const std::string& bed, double spo2, Arguments more) {
  const Arguments source = ward.Replay({{.seconds = 600, .spo2 = spo2}}, /*speed=*/4);
  more.insert(more.end(), source.begin(), source.end());
  return ward.StartEdge(bed, more);
}

Json GatewayWard::Bed(const std::string& id) const {
  return web.Get("/api/v1/beds").json()["beds"].Find("id", id);
}

Json GatewayWard::WaitForAlarm(const std::string& bed, const std::string& kind) const {
  Json alarm;
  EXPECT_TRUE(Eventually([&] { return (alarm = Bed(bed)["alarms"].Find("kind", kind)).present(); }))
      << kind << " on " << bed;
  return alarm;
}

bool GatewayWard::WaitForNumbers(const std::string& bed) const {
  return Eventually([&] { return Bed(bed)["spo2"].present(); });
}

Reply GatewayWard::Acknowledge(const Json& alarm) const {
  const std::string id = gateway::http::PercentEncode(alarm["id"].text());
  return web.Send("POST", "/api/v1/alarms/" + id + "/acknowledge");
}

std::string GatewayWard::Admit(const std::string& bed, const std::string& patient_json) const {
  const std::string path = "/api/v1/beds/" + bed;
  const Reply admitted = web.Send("POST", path + "/admit", "{\"patient\":" + patient_json + "}");
  if (admitted.status != 200) throw std::runtime_error("cannot admit: " + admitted.body);
  const std::string stay = admitted.json()["stay"]["id"].text();
  EXPECT_TRUE(Eventually([&] { return absl::StrContains(web.Get(path + "/stays").body, stay); }));
  return stay;
}

client::Station GatewayWard::Dial(const std::string& address,
                                  const access::SecurityOptions& options) {
  securities_.push_back(access::Security::Create(options).value());
  return client::Station::Dial(*securities_.back(), address).value();
}

}  // namespace oxiward::test
