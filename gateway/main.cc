#include <spdlog/spdlog.h>

#include "gateway/accounts/commands.h"
#include "gateway/gateway.h"
#include "libs/access/server.h"
#include "libs/runtime/flags.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway {
namespace {

absl::Status Run(GatewayOptions options) {
  runtime::CatchStopSignals();
  access::RaiseDescriptorLimit();  // Browsers need it even when no gRPC server is started.
  options.assets = EmbeddedAssets();
  ASSIGN_OR_RETURN(const std::unique_ptr<Gateway> gateway, Gateway::Start(std::move(options)));
  runtime::WaitForStop();
  spdlog::info("stopping");
  return absl::OkStatus();
}

int Main(int argc, const char* const* argv) {
  runtime::Flags flags(
      "oxiward-gateway",
      "Serves many processors as one ward: the nurse station, JSON, FHIR and gRPC.");
  auto& options = flags.Make<GatewayOptions>();
  flags.Add("--listen", &options.listen, "Where to serve HTTPS, or HTTP and gRPC under --insecure")
      .Shows("ADDR");
  flags.Add("--processor", &options.processors, "Every processor, each by its own address")
      .Shows("ADDR[,ADDR]");
  flags.Add("--grpc-listen", &options.grpc_listen, "Where to serve the Station service")
      .Shows("ADDR");
  flags.Add("--metrics", &options.metrics, "Where to serve /metrics and /healthz").Shows("ADDR");
  access::AddSecurityFlags(flags, &options.security);
  flags.Add("--state-dir", &options.state_dir, "The folder that keeps accounts and sessions")
      .Shows("DIR");
  flags.Add("--https-cert", &options.https_cert, "A certificate chain for browsers, in PEM")
      .Shows("FILE");
  flags.Add("--https-key", &options.https_key, "Its key. Without these two, --certs serves")
      .Shows("FILE");
  flags.Add("--allow-host", &options.allowed_hosts, "Further names that browsers may use for it")
      .Shows("NAME[,NAME]");
  flags.Footer(
      "Examples:\n"
      "  oxiward-gateway --listen 127.0.0.1:8080 --processor 127.0.0.1:7400 --insecure\n"
      "  oxiward-gateway user add night-desk --role nurse --units icu --state-dir state\n"
      "  oxiward-gateway --listen :8443 --processor a:7400,b:7400 --certs certs --state-dir state");
  flags.OnRun([&options] { return Run(options); });
  AddAccountCommands(flags);
  return flags.Main(argc, argv);
}

}  // namespace
}  // namespace oxiward::gateway

int main(int argc, char** argv) { return oxiward::gateway::Main(argc, argv); }
