#include "libs/access/keyring.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

#include <openssl/err.h>
#include <openssl/x509_vfy.h>
#include <spdlog/spdlog.h>

#include "libs/access/certificate.h"
#include "libs/access/security.h"
#include "libs/access/signer.h"
#include "libs/runtime/status.h"

namespace oxiward::access {
namespace {

// Several times the beds that one processor holds.
constexpr size_t kMostRememberedPeers = 20'000;

// Makes `copy` a file in memory that holds `content`, in one step and under the same number.
absl::Status ReplaceCopy(runtime::UniqueFd& copy, const std::string& content) {
  runtime::UniqueFd fresh(memfd_create("oxiward-certs", MFD_CLOEXEC));
  if (!fresh ||
      write(fresh.get(), content.data(), content.size()) != static_cast<ssize_t>(content.size()) ||
      (copy && dup3(fresh.get(), copy.get(), O_CLOEXEC) < 0)) {
    return runtime::ErrnoError("cannot keep the certificates in memory");
  }
  if (!copy) copy = std::move(fresh);
  return absl::OkStatus();
}

// Returns the expiry of the authority that signed it. Dates are left to the caller.
absl::StatusOr<absl::Time> VerifySignature(X509& certificate,
                                           const std::vector<X509Ptr>& authorities) {
  const Owned<X509_STORE, X509_STORE_free> store(X509_STORE_new());
  for (const X509Ptr& authority : authorities) X509_STORE_add_cert(store.get(), authority.get());
  X509_STORE_set_flags(store.get(), X509_V_FLAG_NO_CHECK_TIME);
  const Owned<X509_STORE_CTX, X509_STORE_CTX_free> check(X509_STORE_CTX_new());
  if (X509_STORE_CTX_init(check.get(), store.get(), &certificate, nullptr) != 1 ||
      X509_verify_cert(check.get()) != 1) {
    ERR_clear_error();
    return absl::InvalidArgumentError("cert.pem is not signed by the authority in ca.pem");
  }
  const STACK_OF(X509)* chain = X509_STORE_CTX_get0_chain(check.get());
  return ExpiryOf(*sk_X509_value(chain, sk_X509_num(chain) - 1));
}

absl::StatusOr<Identity> VerifyFolder(const std::string& key_pem,
                                      const std::string& certificate_pem,
                                      const std::string& authority_pem) {
  const auto key = ParseKey(key_pem);
  RETURN_IF_ERROR(runtime::WithContext(kKeyFile, key.status()));
  const auto chain = ParseCertificates(certificate_pem);
  RETURN_IF_ERROR(runtime::WithContext(kCertificateFile, chain.status()));
  const auto authorities = ParseCertificates(authority_pem);
  RETURN_IF_ERROR(runtime::WithContext(kAuthorityFile, authorities.status()));

  X509& certificate = *chain->front();
  if (X509_check_private_key(&certificate, key->get()) != 1) {
    ERR_clear_error();
    return absl::InvalidArgumentError("key.pem is not the key of cert.pem");
  }
  ASSIGN_OR_RETURN(const absl::Time authority_expiry, VerifySignature(certificate, *authorities));
  ASSIGN_OR_RETURN(Identity who, IdentityOf(certificate));
  who.expiry = std::min(who.expiry, authority_expiry);
  return who;
}

}  // namespace

absl::StatusOr<std::shared_ptr<Keyring>> Keyring::Open(const std::filesystem::path& folder,
                                                       std::optional<Role> role) {
  std::shared_ptr<Keyring> keyring(new Keyring(folder, role));
  RETURN_IF_ERROR(keyring->Reload());
  // Callers have chosen whom to trust by this role, so no later certificate may change it.
  keyring->role_ = keyring->self().role;
  return keyring;
}

absl::Status Keyring::Reload() {
  absl::Status status = ReloadCertificate();
  // A broken certificate must not hold up a revocation.
  if (!authority_pem_.empty()) status.Update(ReloadRevocations());
  return runtime::WithContext("--certs " + folder_.string(), status);
}

absl::Status Keyring::ReloadCertificate() {
  ASSIGN_OR_RETURN(std::string certificate, runtime::ReadFile(folder_ / kCertificateFile));
  ASSIGN_OR_RETURN(std::string key, runtime::ReadFile(folder_ / kKeyFile));
  ASSIGN_OR_RETURN(std::string authority, runtime::ReadFile(folder_ / kAuthorityFile));
  const bool first = key_pem_.empty();
  if (!first && key == key_pem_ && certificate == certificate_pem_ && authority == authority_pem_) {
    return absl::OkStatus();
  }

  ASSIGN_OR_RETURN(const Identity who, VerifyFolder(key, certificate, authority));
  if (role_ && who.role != *role_) {
    return absl::InvalidArgumentError(absl::StrCat("its certificate has the role ",
                                                   RoleName(who.role), ", and this program needs ",
                                                   RoleName(*role_)));
  }
  if (!first) RETURN_IF_ERROR(Check(who));
  RETURN_IF_ERROR(ReplaceCopy(authority_copy_, authority));
  RETURN_IF_ERROR(ReplaceCopy(key_copy_, key));
  RETURN_IF_ERROR(ReplaceCopy(certificate_copy_, certificate));
  key_pem_ = std::move(key);
  certificate_pem_ = std::move(certificate);
  authority_pem_ = std::move(authority);
  if (!first) spdlog::info("Took up certificate {}", who.serial);
  absl::MutexLock lock(&mutex_);
  self_ = who;
  return absl::OkStatus();
}

absl::Status Keyring::ReloadRevocations() {
  ASSIGN_OR_RETURN(std::string pem, runtime::ReadFile(folder_ / kRevocationFile));
  const bool first = revocation_pem_.empty();
  if (!first && pem == revocation_pem_) return absl::OkStatus();
  absl::StatusOr<std::set<std::string>> serials = ReadRevocations(pem, authority_pem_);
  RETURN_IF_ERROR(runtime::WithContext(kRevocationFile, serials.status()));
  revocation_pem_ = std::move(pem);
  const size_t listed = serials->size();
  {
    absl::MutexLock lock(&mutex_);
    revoked_.merge(*serials);
  }
  if (!first) spdlog::info("Took up a revocation list of length {}", listed);
  return absl::OkStatus();
}

std::string Keyring::PathOf(const runtime::UniqueFd& copy) {
  return absl::StrCat("/proc/self/fd/", copy.get());
}

Identity Keyring::self() const {
  absl::MutexLock lock(&mutex_);
  return self_;
}

absl::StatusOr<Identity> Keyring::Identify(std::string_view pem) const {
  Identity who;
  {
    absl::ReaderMutexLock lock(&mutex_);
    if (const auto known = peers_.find(pem); known != peers_.end()) who = known->second;
  }
  if (who.role == Role::kNone) {
    ASSIGN_OR_RETURN(who, IdentityOf(pem));
    absl::MutexLock lock(&mutex_);
    if (peers_.size() >= kMostRememberedPeers) peers_.clear();
    peers_.emplace(pem, who);
  }
  RETURN_IF_ERROR(Check(who));
  return who;
}

absl::Status Keyring::Check(const Identity& who) const {
  const auto refuse = [&who](const char* why) {
    return absl::UnauthenticatedError(absl::StrCat("certificate ", who.serial, " has ", why,
                                                   "; get another from `oxiward certs issue`"));
  };
  if (who.expiry < absl::Now()) return refuse("expired");
  absl::ReaderMutexLock lock(&mutex_);
  return revoked_.contains(who.serial) ? refuse("been revoked") : absl::OkStatus();
}

}  // namespace oxiward::access
