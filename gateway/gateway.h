#ifndef OXIWARD_GATEWAY_GATEWAY_H_
#define OXIWARD_GATEWAY_GATEWAY_H_

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "gateway/api/site.h"
#include "gateway/http/server.h"
#include "libs/access/security.h"
#include "libs/access/server.h"
#include "libs/runtime/metrics_server.h"
#include "libs/runtime/periodic_task.h"

namespace oxiward::gateway {

// As the flags of the same names.
struct GatewayOptions {
  std::string listen = "127.0.0.1:8080";
  std::string grpc_listen;
  std::string metrics;
  std::vector<std::string> processors;
  access::SecurityOptions security;
  std::filesystem::path state_dir;
  std::filesystem::path https_cert;
  std::filesystem::path https_key;
  std::vector<std::string> allowed_hosts;
  std::vector<Asset> assets;
};

// The whole program: it serves from Start until it is destroyed.
class Gateway {
 public:
  static absl::StatusOr<std::unique_ptr<Gateway>> Start(GatewayOptions options);
  ~Gateway();

 private:
  explicit Gateway(GatewayOptions options) : options_(std::move(options)) {}

  absl::Status FollowProcessors();
  absl::Status OpenAccounts();
  absl::Status ServeGrpc();
  absl::Status ServeHttp();
  absl::Status ServeMetrics();
  bool IsOwnHost(const std::string& host) const;
  // Gives the server the HTTPS certificate if its files have changed.
  absl::Status LoadCertificate();
  void Refresh();

  const GatewayOptions options_;
  std::unique_ptr<access::Security> security_;
  std::unique_ptr<Ward> ward_;
  std::unique_ptr<Authenticator> authenticator_;
  std::unique_ptr<grpc::Service> service_;
  access::Server grpc_;
  std::unique_ptr<http::Server> server_;
  std::unique_ptr<Site> site_;
  std::unique_ptr<runtime::MetricsServer> metrics_;

  // Only the refresher uses these once it runs.
  std::string loaded_pem_;
  absl::Status last_refresh_;
  std::unique_ptr<runtime::PeriodicTask> refresher_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_GATEWAY_H_
