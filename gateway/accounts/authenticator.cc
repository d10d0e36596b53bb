#include "gateway/accounts/authenticator.h"

#include <absl/strings/ascii.h>

#include "gateway/accounts/secrets.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway {
namespace {

// A restart forgets at most this much of a session's use.
constexpr absl::Duration kStoreUsesEvery = absl::Minutes(10);

// Names ignore case, and a digest is short however long the name.
std::string NameKey(const std::string& name) { return Digest(absl::AsciiStrToLower(name)); }

// A full disk must not look like too many tries.
absl::Status AsOutage(const absl::Status& status) {
  if (status.ok() || absl::IsUnauthenticated(status)) return status;
  return absl::UnavailableError(absl::StrCat("the gateway's accounts file: ", status.message()));
}

}  // namespace

absl::StatusOr<access::Identity> Authenticator::Identify(const std::string& secret) {
  const std::string digest = Digest(secret);
  const absl::Time now = clock_();
  const absl::MutexLock lock(&mutex_);
  if (const auto found = credentials_.find(digest); found != credentials_.end()) {
    Credential& credential = found->second;
    const bool idle =
        credential.kind == AccountKind::kUser && now - credential.last_used > kSessionIdleTime;
    if (!idle && now < credential.who.expiry) {
      credential.last_used = now;
      return credential.who;
    }
  }
  return absl::UnauthenticatedError("log in, or send a valid token as \"Authorization: Bearer\"");
}

absl::StatusOr<std::string> Authenticator::LogIn(const std::string& name,
                                                 const std::string& password,
                                                 const std::string& address) {
  const std::string key = NameKey(name);
  RETURN_IF_ERROR(Throttle(key, address));
  absl::StatusOr<std::string> hash;
  {
    const absl::MutexLock lock(&store_mutex_);
    hash = store_.PasswordHash(name);
  }
  RETURN_IF_ERROR(AsOutage(hash.status()));
  if (password.size() > kMaxPasswordBytes || !PasswordMatches(*hash, password)) {
    return absl::UnauthenticatedError("the name or the password is wrong");
  }
  by_name_and_address_.Refund(key + address);
  by_address_.Refund(address);
  by_name_.Refund(key);

  const absl::MutexLock lock(&store_mutex_);
  absl::StatusOr<std::string> secret = store_.OpenSession(name, *hash, clock_());
  RETURN_IF_ERROR(AsOutage(secret.ok() ? Reload() : secret.status()));
  return secret;
}

absl::Status Authenticator::LogOut(const std::string& secret) {
  const std::string digest = Digest(secret);
  const absl::MutexLock store_lock(&store_mutex_);
  {
    const absl::MutexLock lock(&mutex_);
    const auto found = credentials_.find(digest);
    if (found != credentials_.end() && found->second.kind == AccountKind::kToken) {
      return absl::FailedPreconditionError("end a token with `oxiward-gateway token revoke`");
    }
    credentials_.erase(digest);
  }
  return AsOutage(store_.CloseSession(digest));
}

absl::Status Authenticator::Refresh() {
  const absl::MutexLock lock(&store_mutex_);
  ASSIGN_OR_RETURN(const int64_t version, store_.Version());
  if (version != version_) RETURN_IF_ERROR(Reload());
  version_ = version;
  const absl::Time now = clock_();
  return now - uses_stored_at_ < kStoreUsesEvery ? absl::OkStatus() : StoreUses(now);
}

absl::Status Authenticator::Throttle(const std::string& name, const std::string& address) {
  const absl::Duration now = clock_() - absl::UnixEpoch();
  absl::Duration wait = by_address_.Take(address, now);
  if (wait == absl::ZeroDuration()) wait = by_name_and_address_.Take(name + address, now);
  if (wait == absl::ZeroDuration()) wait = by_name_.Take(name, now);
  if (wait == absl::ZeroDuration()) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat("too many failed logins; try again in ",
                   absl::ToInt64Seconds(absl::Ceil(wait, absl::Seconds(1))), " s"));
}

absl::Status Authenticator::Reload() {
  ASSIGN_OR_RETURN(Credentials loaded, store_.LoadCredentials());
  const absl::MutexLock lock(&mutex_);
  for (auto& [digest, credential] : loaded) {
    const auto known = credentials_.find(digest);
    if (known != credentials_.end()) credential.last_used = known->second.last_used;
  }
  credentials_.swap(loaded);
  return absl::OkStatus();
}

absl::Status Authenticator::StoreUses(absl::Time now) {
  std::map<std::string, absl::Time> uses;
  {
    const absl::MutexLock lock(&mutex_);
    for (const auto& [digest, credential] : credentials_) uses[digest] = credential.last_used;
  }
  uses_stored_at_ = now;
  RETURN_IF_ERROR(store_.RecordUses(uses, now - kSessionIdleTime));
  return Reload();
}

}  // namespace oxiward::gateway
