#include "gateway/gateway.h"

#include <algorithm>
#include <set>
#include <thread>

#include <absl/strings/match.h>
#include <grpcpp/server_posix.h>
#include <spdlog/spdlog.h>

#include "gateway/metrics.h"
#include "gateway/rpc/station_service.h"
#include "libs/runtime/address.h"
#include "libs/runtime/clock.h"
#include "libs/runtime/files.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway {
namespace {

constexpr absl::Duration kRefreshPeriod = absl::Seconds(1);
// For subscribers to take their last alarm events at shutdown.
constexpr absl::Duration kFarewell = absl::Seconds(1);

}  // namespace

absl::StatusOr<std::unique_ptr<Gateway>> Gateway::Start(GatewayOptions options) {
  std::unique_ptr<Gateway> gateway(new Gateway(std::move(options)));
  ASSIGN_OR_RETURN(gateway->security_,
                   access::Security::Create(gateway->options_.security, access::Role::kGateway));
  RETURN_IF_ERROR(gateway->OpenAccounts());
  RETURN_IF_ERROR(gateway->FollowProcessors());
  RETURN_IF_ERROR(gateway->ServeGrpc());
  RETURN_IF_ERROR(gateway->ServeHttp());
  RETURN_IF_ERROR(gateway->ServeMetrics());
  if (gateway->authenticator_) {
    gateway->refresher_ = std::make_unique<runtime::PeriodicTask>(
        kRefreshPeriod, [self = gateway.get()] { self->Refresh(); });
  }
  return gateway;
}

Gateway::~Gateway() {
  if (ward_) {
    ward_->feed().Close();
    const absl::Duration deadline = runtime::MonotonicNow() + kFarewell;
    while (ward_->feed().counts().subscribers > 0 && runtime::MonotonicNow() < deadline) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  }
  if (server_) server_->Stop();
  if (grpc_.grpc) grpc_.grpc->Shutdown(absl::ToChronoTime(absl::Now() + kFarewell));
}

absl::Status Gateway::FollowProcessors() {
  if (options_.processors.empty()) {
    return absl::InvalidArgumentError("give --processor ADDR[,ADDR], with every processor");
  }
  std::vector<client::Station> processors;
  std::set<std::string> seen;
  for (const std::string& address : options_.processors) {
    if (!seen.insert(address).second) continue;
    ASSIGN_OR_RETURN(client::Station processor, client::Station::Dial(*security_, address));
    processors.push_back(std::move(processor));
  }
  ward_ = std::make_unique<Ward>(std::move(processors));
  return absl::OkStatus();
}

absl::Status Gateway::OpenAccounts() {
  if (security_->insecure()) return absl::OkStatus();
  ASSIGN_OR_RETURN(AccountStore store, AccountStore::Open(options_.state_dir));
  ASSIGN_OR_RETURN(const std::vector<access::Identity> users, store.List(AccountKind::kUser));
  if (users.empty()) {
    spdlog::warn("nobody can log in yet; add a user with `oxiward-gateway user add --state-dir {}`",
                 options_.state_dir.string());
  }
  authenticator_ = std::make_unique<Authenticator>(std::move(store), runtime::WardNow);
  return authenticator_->Refresh();
}

absl::Status Gateway::ServeGrpc() {
  // Under --insecure the HTTP port takes gRPC too, which needs a server even with no port asked
  // for.
  const bool asked = !options_.grpc_listen.empty();
  if (!asked && !security_->insecure()) return absl::OkStatus();
  service_ = NewStationService(*ward_, *security_);
  ASSIGN_OR_RETURN(grpc_, access::StartServer(
                              *security_, {.address = asked ? options_.grpc_listen : "127.0.0.1:0",
                                           .services = {service_.get()}}));
  if (asked) spdlog::info("serving gRPC on {}", grpc_.address);
  return absl::OkStatus();
}

absl::Status Gateway::ServeHttp() {
  RETURN_IF_ERROR(runtime::WithContext("--listen", security_->CheckAddress(options_.listen)));
  const bool tls = !security_->insecure();
  if (options_.https_cert.empty() != options_.https_key.empty() ||
      (!tls && !options_.https_cert.empty())) {
    return absl::InvalidArgumentError("--https-cert and --https-key go together, and with --certs");
  }
  http::Server::Options server{.address = options_.listen, .tls = tls};
  if (!tls) {
    server.adopt_http2 = [this](int fd) { grpc::AddInsecureChannelFromFd(grpc_.grpc.get(), fd); };
  }
  ASSIGN_OR_RETURN(server_, http::Server::Listen(std::move(server)));
  if (tls) RETURN_IF_ERROR(LoadCertificate());
  site_ = std::make_unique<Site>(
      *ward_,
      Site::Options{.authenticator = authenticator_.get(),
                    .is_own_host = [this](const std::string& host) { return IsOwnHost(host); },
                    .assets = options_.assets});
  server_->Start(*site_);
  ASSIGN_OR_RETURN(runtime::Address address, runtime::ParseAddress(options_.listen));
  address.port = server_->port();
  spdlog::info("serving the station at {}://{}/", tls ? "https" : "http", address.ToString());
  return absl::OkStatus();
}

absl::Status Gateway::ServeMetrics() {
  if (options_.metrics.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(runtime::WithContext("--metrics", security_->CheckAddress(options_.metrics)));
  // Ready even with every processor lost, since that is when stations must be told so.
  ASSIGN_OR_RETURN(metrics_, runtime::MetricsServer::Start(
                                 {.address = options_.metrics,
                                  .metrics = NewMetrics(*ward_, *site_, *server_, *security_)}));
  return absl::OkStatus();
}

bool Gateway::IsOwnHost(const std::string& host) const {
  const auto is_host = [&](const std::string& name) { return absl::EqualsIgnoreCase(name, host); };
  if (std::any_of(options_.allowed_hosts.begin(), options_.allowed_hosts.end(), is_host))
    return true;
  return authenticator_ ? server_->CertificateCovers(host) : runtime::Address{host}.IsLoopback();
}

absl::Status Gateway::LoadCertificate() {
  const std::filesystem::path& folder = options_.security.certs;
  const bool separate = !options_.https_cert.empty();
  ASSIGN_OR_RETURN(
      const std::string chain,
      runtime::ReadFile(separate ? options_.https_cert : folder / access::kCertificateFile));
  ASSIGN_OR_RETURN(const std::string key,
                   runtime::ReadFile(separate ? options_.https_key : folder / access::kKeyFile));
  if (!loaded_pem_.empty() && chain + key == loaded_pem_) return absl::OkStatus();
  RETURN_IF_ERROR(server_->SetCertificate(chain, key));
  if (!loaded_pem_.empty()) spdlog::info("reloaded the HTTPS certificate");
  loaded_pem_ = chain + key;
  return absl::OkStatus();
}

void Gateway::Refresh() {
  absl::Status status = authenticator_->Refresh();
  status.Update(LoadCertificate());
  if (!status.ok() && status != last_refresh_) {
    spdlog::error("carrying on with the accounts and certificate as they were: {}",
                  runtime::Message(status));
  }
  last_refresh_ = std::move(status);
}

}  // namespace oxiward::gateway
