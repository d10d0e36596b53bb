#include "tests/processor/live_ward.h"

#include "tests/support/network.h"

namespace oxiward::test {

LiveWard::LiveWard() : security_(access::Security::Create({.insecure = true}).value()) {}

client::Station LiveWard::StationOf(size_t processor) {
  return client::Station::Dial(*security_, ward_.processor(processor).address).value();
}

v1::Bed LiveWard::BedAt(const std::string& bed, size_t processor) {
  const auto listed = StationOf(processor).ListBeds({}).value_or(v1::ListBedsResponse());
  for (const v1::Bed& each : listed.beds()) {
    if (each.id() == bed) return each;
  }
  v1::Bed system;
  if (bed.empty()) *system.mutable_alarms() = listed.system_alarms();
  return system;
}

v1::Alarm LiveWard::AlarmAt(const std::string& bed, v1::AlarmKind kind, size_t processor) {
  const v1::Bed shown = BedAt(bed, processor);
  for (const v1::Alarm& alarm : shown.alarms()) {
    if (alarm.kind() == kind) return alarm;
  }
  return {};
}

bool LiveWard::ShowsNumbers(const std::string& bed, size_t processor, absl::Duration within) {
  return Eventually([&] { return BedAt(bed, processor).reading().has_spo2(); }, within);
}

v1::Alarm LiveWard::Acknowledge(const std::string& alarm_id, size_t processor) {
  v1::AcknowledgeRequest request;
  request.set_alarm_id(alarm_id);
  const absl::StatusOr<v1::Alarm> answered = StationOf(processor).Acknowledge(request);
  EXPECT_EQ(answered.status(), absl::OkStatus());
  return answered.value_or(v1::Alarm());
}

double LiveWard::Metric(const std::string& series, size_t processor) {
  const std::string page = HttpGet(ward_.processor(processor).metrics_address, "/metrics").body;
  const size_t at = page.find("\n" + series + " ");
  return at == std::string::npos ? -1 : std::stod(page.substr(at + series.size() + 2));
}

int64_t LiveWard::SecondsStored(const std::string& bed) {
  return ward_.database().Count("SELECT count(*) FROM trend_seconds WHERE bed = '" + bed + "'");
}

}  // namespace oxiward::test
