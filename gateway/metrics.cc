#include "gateway/metrics.h"

#include <prometheus/metric_family.h>

namespace oxiward::gateway {
namespace {

using prometheus::MetricFamily;

// A name that ends in "_total" is a counter, and any other a gauge.
MetricFamily& AddFamily(std::vector<MetricFamily>& all, const std::string& name, const char* help) {
  const auto type =
      name.ends_with("_total") ? prometheus::MetricType::Counter : prometheus::MetricType::Gauge;
  return all.emplace_back(MetricFamily{"oxiward_" + name, help, type, {}});
}

void AddSample(MetricFamily& family, double value,
               std::vector<prometheus::ClientMetric::Label> labels = {}) {
  prometheus::ClientMetric& sample = family.metric.emplace_back();
  sample.label = std::move(labels);
  sample.counter.value = sample.gauge.value = value;
}

class GatewayMetrics final : public prometheus::Collectable {
 public:
  GatewayMetrics(Ward& ward, const Site& site, const http::Server& server,
                 const access::Security& security)
      : ward_(ward), site_(site), server_(server), security_(security) {}

  std::vector<MetricFamily> Collect() const override {
    std::vector<MetricFamily> all;
    AddFamily(all, "gateway_processor_up", "Whether the gateway is following the processor.");
    for (const Link& link : ward_.links()) {
      AddSample(all.back(), link.live ? 1 : 0, {{"processor", link.address}});
    }
    const feed::Feed::Counts feed = ward_.feed().counts();
    AddSample(AddFamily(all, "gateway_subscribers", "Live streams and gRPC subscriptions."),
              feed.subscribers);
    AddSample(AddFamily(all, "gateway_subscribers_dropped_total",
                        "Subscribers that were cut off for being too slow to take their alarms."),
              feed.subscribers_dropped);
    AddSample(AddFamily(all, "gateway_pleth_dropped_total",
                        "Pieces of pulse wave that slow subscribers missed."),
              feed.pleth_dropped);
    const http::Server::Counts server = server_.counts();
    AddSample(AddFamily(all, "gateway_http_connections", "Open connections."), server.connections);
    AddSample(AddFamily(all, "gateway_http_connections_refused_total",
                        "Connections that were closed at once for being over a limit."),
              server.connections_refused);
    AddFamily(all, "gateway_http_responses_total", "Responses by route and status code.");
    for (const auto& [key, count] : site_.response_counts()) {
      AddSample(all.back(), count, {{"code", std::to_string(key.second)}, {"route", key.first}});
    }
    if (!security_.insecure()) {
      AddSample(AddFamily(all, "certificate_expiry_timestamp_seconds",
                          "When this program's certificate or its authority runs out."),
                absl::ToUnixSeconds(security_.expiry()));
      AddSample(AddFamily(all, "gateway_https_certificate_expiry_timestamp_seconds",
                          "When the certificate that browsers see runs out."),
                absl::ToUnixSeconds(server_.certificate_expiry()));
    }
    return all;
  }

 private:
  Ward& ward_;
  const Site& site_;
  const http::Server& server_;
  const access::Security& security_;
};

}  // namespace

std::shared_ptr<prometheus::Collectable> NewMetrics(Ward& ward, const Site& site,
                                                    const http::Server& server,
                                                    const access::Security& security) {
  return std::make_shared<GatewayMetrics>(ward, site, server, security);
}

}  // namespace oxiward::gateway
