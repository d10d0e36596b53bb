#include "libs/access/security.h"

#include <pwd.h>
#include <unistd.h>

#include <array>
#include <mutex>

#include <grpc/grpc.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/security/tls_credentials_options.h>
#include <spdlog/spdlog.h>

#include "libs/access/acting.h"
#include "libs/access/keyring.h"
#include "libs/runtime/address.h"
#include "libs/runtime/grpc_status.h"
#include "libs/runtime/periodic_task.h"
#include "libs/runtime/status.h"

namespace oxiward::access {
namespace {

namespace tls = grpc::experimental;

constexpr int kReloadS = 1;
constexpr char kHowToGetCertificates[] =
    "give --certs DIR, or --insecure for a trial on this machine alone. To get certificates:\n"
    "  oxiward certs init --ca site-ca\n"
    "  oxiward certs issue --ca site-ca --out DIR --role ";

std::string SystemUser() {
  passwd entry = {};
  passwd* found = nullptr;
  std::array<char, 4096> strings = {};
  getpwuid_r(geteuid(), &entry, strings.data(), strings.size(), &found);
  return found != nullptr ? entry.pw_name : absl::StrCat("uid ", geteuid());
}

absl::StatusOr<std::shared_ptr<grpc::Channel>> MakeChannel(
    const Security& security, std::string_view address,
    const std::shared_ptr<grpc::ChannelCredentials>& credentials) {
  RETURN_IF_ERROR(security.CheckAddress(address));
  grpc::ChannelArguments settings;
  // gRPC's own back-off reaches two minutes, and a bed must be live within 10 s of its link.
  settings.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 200);
  settings.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  settings.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 1000);
  // Despite its name, this is how long one attempt to connect may take.
  settings.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 7000);
  // Pings go only over a silent link. While a blocking client is busy elsewhere gRPC reads for it
  // every 5 s, so a shorter timeout would miss their answers.
  settings.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 2000);
  settings.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 6000);
  settings.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // Patients' data does not follow an http_proxy that was set for something else.
  settings.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  settings.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // ListBeds for thousands of beds, each with its sensor's record.
  settings.SetMaxReceiveMessageSize(64 << 20);
  return grpc::CreateCustomChannel("dns:///" + runtime::ParseAddress(address)->ToString(),
                                   credentials, settings);
}

class LoopbackOnly final : public Security {
 public:
  bool insecure() const override { return true; }
  Identity self() const override { return {.name = SystemUser(), .role = Role::kLocal}; }
  absl::Time expiry() const override { return absl::InfiniteFuture(); }

  absl::StatusOr<std::shared_ptr<grpc::Channel>> Dial(std::string_view address) const override {
    return MakeChannel(*this, address, grpc::InsecureChannelCredentials());
  }
  std::shared_ptr<grpc::ServerCredentials> ServerCredentials() const override {
    return grpc::InsecureServerCredentials();
  }
  absl::StatusOr<Identity> Identify(const grpc::ServerContextBase& context) const override {
    return ActingIdentity({.name = "local", .role = Role::kLocal}, context);
  }
  absl::Status Recheck(const Identity& /*who*/) const override { return absl::OkStatus(); }
};

// Judges a server by its role and not by its host name: behind a load balancer any processor will
// do. TLS has already checked that the site's authority signed its certificate.
class ServerVerifier final : public tls::ExternalCertificateVerifier {
 public:
  explicit ServerVerifier(std::shared_ptr<const Keyring> keyring) : keyring_(std::move(keyring)) {}

  bool Verify(tls::TlsCustomVerificationCheckRequest* request,
              std::function<void(grpc::Status)> /*later*/, grpc::Status* verdict) override {
    const grpc::string_ref pem = request->peer_cert();
    *verdict = runtime::ToGrpc(runtime::WithContext("the server", Judge({pem.data(), pem.size()})));
    return true;
  }
  void Cancel(tls::TlsCustomVerificationCheckRequest* /*request*/) override {}

 private:
  absl::Status Judge(std::string_view pem) const {
    ASSIGN_OR_RETURN(const Identity server, keyring_->Identify(pem));
    const Role own = keyring_->self().role;
    const bool needs_processor = own == Role::kEdge || own == Role::kGateway;
    if (needs_processor ? server.role == Role::kProcessor : IsServer(server.role)) {
      return absl::OkStatus();
    }
    return absl::UnauthenticatedError("its certificate has the wrong role, " +
                                      RoleName(server.role));
  }

  const std::shared_ptr<const Keyring> keyring_;
};

class MutualTls final : public Security {
 public:
  explicit MutualTls(std::shared_ptr<Keyring> keyring)
      : keyring_(std::move(keyring)),
        provider_(std::make_shared<tls::FileWatcherCertificateProvider>(
            keyring_->key_path(), keyring_->certificate_path(), keyring_->authority_path(),
            kReloadS)),
        reloader_(absl::Seconds(kReloadS), [this] { Reload(); }) {}

  bool insecure() const override { return false; }
  Identity self() const override { return keyring_->self(); }
  absl::Time expiry() const override { return self().expiry; }

  absl::StatusOr<std::shared_ptr<grpc::Channel>> Dial(std::string_view address) const override {
    tls::TlsChannelCredentialsOptions options;
    options.set_certificate_provider(provider_);
    options.watch_root_certs();
    options.watch_identity_key_cert_pairs();
    options.set_verify_server_certs(true);
    options.set_check_call_host(false);
    options.set_certificate_verifier(
        tls::ExternalCertificateVerifier::Create<ServerVerifier>(keyring_));
    return MakeChannel(*this, address, tls::TlsCredentials(options));
  }

  // A revoked caller is let as far as Identify, so that it is told why it is refused.
  std::shared_ptr<grpc::ServerCredentials> ServerCredentials() const override {
    tls::TlsServerCredentialsOptions options(provider_);
    options.watch_root_certs();
    options.watch_identity_key_cert_pairs();
    options.set_cert_request_type(GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
    return tls::TlsServerCredentials(options);
  }

  absl::StatusOr<Identity> Identify(const grpc::ServerContextBase& context) const override {
    const std::shared_ptr<const grpc::AuthContext> peer = context.auth_context();
    std::vector<grpc::string_ref> pems;
    if (peer) pems = peer->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME);
    if (pems.empty()) return absl::UnauthenticatedError("the caller showed no certificate");
    ASSIGN_OR_RETURN(Identity caller, keyring_->Identify({pems[0].data(), pems[0].size()}));
    return ActingIdentity(std::move(caller), context);
  }

  absl::Status Recheck(const Identity& who) const override { return keyring_->Check(who); }

 private:
  void Reload() {
    const absl::Status status = keyring_->Reload();
    if (!status.ok() && status != last_reload_) {
      spdlog::warn("Keeping the earlier files: {}", runtime::Message(status));
    }
    last_reload_ = status;
  }

  const std::shared_ptr<Keyring> keyring_;
  const std::shared_ptr<tls::CertificateProviderInterface> provider_;
  absl::Status last_reload_;
  runtime::PeriodicTask reloader_;
};

}  // namespace

void AddSecurityFlags(runtime::Flags& flags, SecurityOptions* options) {
  flags.Add("--certs", &options->certs, "A folder from `oxiward certs issue`").Shows("DIR");
  flags.Add("--insecure", &options->insecure, "Use no certificates, and only loopback addresses");
}

absl::StatusOr<std::unique_ptr<Security>> Security::Create(const SecurityOptions& options,
                                                           std::optional<Role> role) {
  if (options.insecure && !options.certs.empty()) {
    return absl::InvalidArgumentError("give --certs or --insecure, not both");
  }
  if (options.insecure) return std::make_unique<LoopbackOnly>();
  if (options.certs.empty()) {
    return absl::InvalidArgumentError(
        absl::StrCat(kHowToGetCertificates, RoleName(role.value_or(Role::kNurse)),
                     role == Role::kEdge ? " --bed UNIT/BED" : " --name NAME"));
  }

  // gRPC's file watcher needs the library to be running before it is made.
  static std::once_flag grpc_started;
  std::call_once(grpc_started, grpc_init);
  ASSIGN_OR_RETURN(std::shared_ptr<Keyring> keyring, Keyring::Open(options.certs, role));
  if (const absl::Status standing = keyring->Check(keyring->self()); !standing.ok()) {
    // An edge that cannot connect still alarms at the bedside, which one that has exited does not.
    if (role != Role::kEdge) return standing;
    spdlog::error("No processor will take this edge: {}", runtime::Message(standing));
  }
  return std::make_unique<MutualTls>(std::move(keyring));
}

absl::Status Security::CheckAddress(std::string_view address) const {
  ASSIGN_OR_RETURN(const runtime::Address parsed, runtime::ParseAddress(address));
  if (!insecure() || parsed.IsLoopback()) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("--insecure works on loopback only, and ", parsed.ToString(),
                   " is not that; use 127.0.0.1, or --certs (see `oxiward certs --help`)"));
}

}  // namespace oxiward::access
