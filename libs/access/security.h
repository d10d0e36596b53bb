#ifndef OXIWARD_LIBS_ACCESS_SECURITY_H_
#define OXIWARD_LIBS_ACCESS_SECURITY_H_

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <absl/status/statusor.h>
#include <absl/time/time.h>
#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_context.h>

#include "libs/access/identity.h"
#include "libs/runtime/flags.h"

namespace oxiward::access {

// The files in a --certs folder, as `oxiward certs issue` writes them.
inline constexpr char kAuthorityFile[] = "ca.pem";
inline constexpr char kCertificateFile[] = "cert.pem";
inline constexpr char kKeyFile[] = "key.pem";
inline constexpr char kRevocationFile[] = "crl.pem";

struct SecurityOptions {
  bool insecure = false;
  std::filesystem::path certs;
};

// Adds --certs and --insecure.
void AddSecurityFlags(runtime::Flags& flags, SecurityOptions* options);

// How this process proves who it is and learns who others are: by mutual TLS or, on loopback, not
// at all. It rereads its folder every second or two, and open calls go on undisturbed. Thread-safe,
// and must outlive its servers.
class Security {
 public:
  // Refuses options with neither certificates nor --insecure, or with both, and a certificate that
  // is unusable or is not for `role`. A client that any role may run gives none.
  static absl::StatusOr<std::unique_ptr<Security>> Create(const SecurityOptions& options,
                                                          std::optional<Role> role = std::nullopt);
  virtual ~Security() = default;

  virtual bool insecure() const = 0;
  // Whom this process's certificate names. Under --insecure, the system's user, as kLocal.
  virtual Identity self() const = 0;
  // When this process's certificate or its authority runs out. Infinite under --insecure.
  virtual absl::Time expiry() const = 0;

  // Refuses a malformed address and, under --insecure, one that is not loopback.
  absl::Status CheckAddress(std::string_view address) const;

  // A channel with a connection of its own, made when first used and remade within about a second
  // of the server's return. It accepts only a processor or a gateway, and for an edge or a gateway
  // only a processor.
  virtual absl::StatusOr<std::shared_ptr<grpc::Channel>> Dial(std::string_view address) const = 0;
  // For StartServer.
  virtual std::shared_ptr<grpc::ServerCredentials> ServerCredentials() const = 0;

  // Who makes a call: the holder of its certificate or, if that is a gateway or the server is
  // insecure, whomever ActFor named. Unauthenticated for one that is revoked or has expired.
  virtual absl::StatusOr<Identity> Identify(const grpc::ServerContextBase& context) const = 0;
  // Whether an identity from Identify still stands. It costs a lock and a look-up: a long call
  // should ask every second or so, and end with the error.
  virtual absl::Status Recheck(const Identity& who) const = 0;
};

// Says on whose behalf a call is made. It does nothing for kNone, and gives only the name of
// kLocal.
void ActFor(const Identity& who, grpc::ClientContext& context);

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_SECURITY_H_
