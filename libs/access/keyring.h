#ifndef OXIWARD_LIBS_ACCESS_KEYRING_H_
#define OXIWARD_LIBS_ACCESS_KEYRING_H_

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include <absl/base/thread_annotations.h>
#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>

#include "libs/access/identity.h"
#include "libs/runtime/files.h"

namespace oxiward::access {

// What a --certs folder last held that was sound, so that a half-copied or wrong file never locks
// anyone out. Thread-safe, except that one thread at a time may call Reload.
class Keyring {
 public:
  static absl::StatusOr<std::shared_ptr<Keyring>> Open(const std::filesystem::path& folder,
                                                       std::optional<Role> role);

  // Takes up what has changed. After an error the earlier files stay in use. A certificate that was
  // revoked stays so, even if an older list is put back.
  absl::Status Reload();

  // gRPC reloads only from files, so it is given these copies in memory.
  std::string key_path() const { return PathOf(key_copy_); }
  std::string certificate_path() const { return PathOf(certificate_copy_); }
  std::string authority_path() const { return PathOf(authority_copy_); }

  // Its expiry is no later than the authority's.
  Identity self() const;

  // Whom a certificate names, if it still stands. REQUIRES: TLS has verified it.
  absl::StatusOr<Identity> Identify(std::string_view pem) const;
  // Unauthenticated if it is revoked or has expired.
  absl::Status Check(const Identity& who) const;

 private:
  Keyring(std::filesystem::path folder, std::optional<Role> role)
      : folder_(std::move(folder)), role_(role) {}

  static std::string PathOf(const runtime::UniqueFd& copy);
  absl::Status ReloadCertificate();
  absl::Status ReloadRevocations();

  const std::filesystem::path folder_;
  std::optional<Role> role_;

  // Only Reload uses these.
  std::string key_pem_, certificate_pem_, authority_pem_, revocation_pem_;
  // Their numbers never change after Open.
  runtime::UniqueFd key_copy_, certificate_copy_, authority_copy_;

  mutable absl::Mutex mutex_;
  Identity self_ ABSL_GUARDED_BY(mutex_);
  std::set<std::string> revoked_ ABSL_GUARDED_BY(mutex_);
  // By PEM. Parsing one takes far longer than most calls do.
  mutable std::map<std::string, Identity, std::less<>> peers_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::access

#endif  // OXIWARD_LIBS_ACCESS_KEYRING_H_
