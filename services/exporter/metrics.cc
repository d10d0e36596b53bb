#include "services/exporter/metrics.h"

#include <string>

namespace oxiward::exporter {
namespace {

prometheus::Gauge& AddGauge(prometheus::Registry& registry, const std::string& name,
                            const char* help, const prometheus::Labels& labels = {}) {
  return prometheus::BuildGauge().Name("oxiward_" + name).Help(help).Register(registry).Add(labels);
}

Metrics::Traffic AddTraffic(prometheus::Registry& registry, const char* type) {
  auto& answered = prometheus::BuildCounter()
                       .Name("oxiward_exporter_messages_total")
                       .Help("Messages that the receiver answered.")
                       .Register(registry);
  auto& dropped = prometheus::BuildCounter()
                      .Name("oxiward_exporter_dropped_total")
                      .Help("Messages that will not be sent.")
                      .Register(registry);
  return {answered.Add({{"type", type}, {"result", "accepted"}}),
          answered.Add({{"type", type}, {"result", "rejected"}}),
          dropped.Add({{"type", type}, {"reason", "rejected"}}),
          dropped.Add({{"type", type}, {"reason", "overflow"}}),
          dropped.Add({{"type", type}, {"reason", "simulated"}}),
          AddGauge(registry, "exporter_queued_messages", "Messages that wait for the receiver.",
                   {{"type", type}})};
}

}  // namespace

Metrics::Metrics()
    : registry(std::make_shared<prometheus::Registry>()),
      alarms(AddTraffic(*registry, "alarm")),
      readings(AddTraffic(*registry, "reading")),
      receiver_up(AddGauge(*registry, "exporter_receiver_up", "1 while the receiver answers.")),
      server_up(AddGauge(*registry, "exporter_server_up", "1 while the subscription is live.")),
      faulty(AddGauge(*registry, "exporter_fault", "1 while the exporter reports a fault.")),
      certificate_expiry(AddGauge(*registry, "certificate_expiry_timestamp_seconds",
                                  "When this program's certificate or its authority runs out.")) {}

}  // namespace oxiward::exporter
