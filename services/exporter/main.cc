// oxiward-exporter: a ward's readings and alarms to a hospital's HL7 receiver.

#include <memory>
#include <string>
#include <utility>

#include <absl/strings/str_cat.h>
#include <spdlog/spdlog.h>

#include "libs/runtime/files.h"
#include "libs/runtime/metrics_server.h"
#include "libs/runtime/periodic_task.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"
#include "libs/wire/time.h"
#include "services/exporter/options.h"

namespace oxiward::exporter {
namespace {

constexpr absl::Duration kReportPeriod = absl::Seconds(1);
constexpr absl::Duration kReportTimeout = absl::Seconds(3);

v1::ReportFaultRequest FaultReport(const Options& options, const std::string& fault) {
  v1::ReportFaultRequest report;
  report.set_source(options.name);
  if (!fault.empty()) {
    report.set_message(absl::StrCat("HL7 export \"", options.name, "\": ", fault,
                                    ". Do not rely on the hospital's systems for alarms."));
  }
  if (options.most_silence > absl::ZeroDuration()) {
    *report.mutable_next_within() = wire::ToProto(options.most_silence);
  }
  return report;
}

absl::StatusOr<std::unique_ptr<runtime::MetricsServer>> ServeMetrics(
    const std::string& address, const Metrics& metrics, Outbox& outbox,
    const access::Security& security) {
  if (address.empty()) return nullptr;
  const auto refresh = [&] {
    metrics.certificate_expiry.Set(absl::ToDoubleSeconds(security.expiry() - absl::UnixEpoch()));
    const absl::StatusOr<Outbox::Depth> depth = outbox.depth();
    if (!depth.ok()) return;
    metrics.alarms.queued.Set(static_cast<double>(depth->alarms));
    metrics.readings.queued.Set(static_cast<double>(depth->readings));
  };
  const auto ready = [&] {
    return metrics.server_up.Value() > 0 ? absl::OkStatus()
                                         : absl::UnavailableError("not subscribed to the server");
  };
  return runtime::MetricsServer::Start({address, metrics.registry, refresh, ready});
}

absl::Status Run(Options options) {
  runtime::CatchStopSignals();
  RETURN_IF_ERROR(Check(options));
  ASSIGN_OR_RETURN(const auto security,
                   access::Security::Create(options.security, access::Role::kExporter));
  ASSIGN_OR_RETURN(const client::Station station, client::Station::Dial(*security, options.server));
  ASSIGN_OR_RETURN(Mllp link, Mllp::Create(options.receiver, options.tls));
  ASSIGN_OR_RETURN(const runtime::StateDir state, runtime::StateDir::Open(options.state_dir));
  ASSIGN_OR_RETURN(const auto outbox, Outbox::Open(state.path() / "outbox.sqlite"));
  options.sender.rejected_dir = state.path() / "rejected";
  const Metrics metrics;
  ASSIGN_OR_RETURN(const auto server, ServeMetrics(options.metrics, metrics, *outbox, *security));

  Sender sender(options.sender, std::move(link), *outbox, metrics);
  const Collector collector(options.collector, station, *outbox, metrics);
  Trouble reports("fault reports");
  const runtime::PeriodicTask reporter(kReportPeriod, [&] {
    std::string fault = collector.Fault();
    if (fault.empty()) fault = sender.Fault();
    metrics.faulty.Set(fault.empty() ? 0 : 1);
    reports.Note(
        station.WithTimeout(kReportTimeout).ReportFault(FaultReport(options, fault)).status());
  });
  spdlog::info("exporting from {} to {}, {} TLS", options.server, options.receiver,
               options.tls.authority.empty() ? "without" : "with");
  sender.Run();
  return absl::OkStatus();
}

}  // namespace
}  // namespace oxiward::exporter

int main(int argc, char** argv) {
  oxiward::runtime::Flags flags("oxiward-exporter",
                                "Sends a ward's readings and alarms to a hospital's HL7 receiver.");
  auto& options = flags.Make<oxiward::exporter::Options>();
  oxiward::exporter::AddFlags(flags, options);
  flags.OnRun([&options] { return oxiward::exporter::Run(options); });
  return flags.Main(argc, argv);
}
