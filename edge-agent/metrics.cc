#include "edge-agent/metrics.h"

#include <vector>

#include <prometheus/collectable.h>
#include <prometheus/metric_family.h>

namespace oxiward::edge {
namespace {

class Families {
 public:
  // A name that ends in "_total" is a counter. Calls with one name must be consecutive.
  void Add(const std::string& name, const char* help, double value, std::string_view reason = {}) {
    if (all.empty() || all.back().name != name) {
      const bool counts = name.ends_with("_total");
      all.push_back(
          {name, help, counts ? prometheus::MetricType::Counter : prometheus::MetricType::Gauge});
    }
    prometheus::ClientMetric& metric = all.back().metric.emplace_back();
    metric.counter.value = value;
    metric.gauge.value = value;
    if (!reason.empty()) metric.label.push_back({"reason", std::string(reason)});
  }

  std::vector<prometheus::MetricFamily> all;
};

class EdgeMetrics : public prometheus::Collectable {
 public:
  explicit EdgeMetrics(const Measured& measured) : measured_(measured) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    Families out;
    const LiveSender::State live = measured_.live.state();
    out.Add("oxiward_edge_link_up", "Whether a processor is listening.", live.link.ok() ? 1 : 0);
    out.Add("oxiward_edge_connections_total", "Live calls that were accepted.", live.connections);

    const Spool::Health spool = measured_.spool.health();
    out.Add("oxiward_edge_backlog_seconds", "Signal that is not yet committed.", spool.pending_s);
    out.Add("oxiward_edge_spool_writable", "Whether the disk takes blocks.",
            spool.writable ? 1 : 0);
    out.Add("oxiward_edge_spool_repairs_total", "Damaged spools that were rebuilt.", spool.repairs);
    for (size_t i = 0; i < kLossNames.size(); ++i) {
      out.Add("oxiward_edge_lost_seconds_total", "Signal that was taken and will never be stored.",
              spool.losses.at(i), kLossNames.at(i));
    }

    const SourceCounters& source = measured_.source;
    for (size_t i = 1; i < kGapNames.size(); ++i) {
      out.Add("oxiward_edge_gaps_total", "Breaks in the sensor's samples.", source.gaps.at(i),
              kGapNames.at(i));
    }
    out.Add("oxiward_edge_gap_seconds_total", "The length of those breaks.", source.gap_s);
    out.Add("oxiward_edge_skipped_lines_total", "Serial lines that were not samples.",
            source.skipped_lines);
    if (source.measured_rate_hz > 0) {
      out.Add("oxiward_edge_sample_rate_hertz", "The sensor's measured rate.",
              source.measured_rate_hz);
    }

    out.Add("oxiward_edge_alarm_command_failures_total", "Signals that the command did not take.",
            measured_.annunciator.failures());
    if (!measured_.security.insecure()) {
      out.Add("oxiward_certificate_expiry_timestamp_seconds",
              "When this program's certificate or its authority runs out.",
              absl::ToUnixSeconds(measured_.security.expiry()));
    }
    return std::move(out.all);
  }

 private:
  const Measured measured_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<runtime::MetricsServer>> ServeMetrics(const std::string& address,
                                                                     const Measured& measured) {
  return runtime::MetricsServer::Start(
      {.address = address,
       .metrics = std::make_shared<EdgeMetrics>(measured),
       .ready = [&live = measured.live] { return live.state().link; }});
}

}  // namespace oxiward::edge
