#ifndef OXIWARD_GATEWAY_ACCOUNTS_AUTHENTICATOR_H_
#define OXIWARD_GATEWAY_ACCOUNTS_AUTHENTICATOR_H_

#include <functional>
#include <map>
#include <string>

#include <absl/base/thread_annotations.h>
#include <absl/synchronization/mutex.h>

#include "gateway/accounts/store.h"
#include "gateway/http/rate_limiter.h"

namespace oxiward::gateway {

// Says whose a secret is, from memory, so that no request waits for the disk. Thread-safe.
class Authenticator {
 public:
  // An open live stream is use, so a display that is on stays logged in. This outlasts a long
  // weekend with the display or the gateway off.
  static constexpr absl::Duration kSessionIdleTime = absl::Hours(96);
  // Failed logins. The tight limit is for one name from one address, so that someone elsewhere
  // cannot quickly lock a nurse out.
  static constexpr http::RateLimiter::Rate kFailuresPerNameAndAddress{5, absl::Seconds(30)};
  static constexpr http::RateLimiter::Rate kFailuresPerAddress{30, absl::Seconds(5)};
  static constexpr http::RateLimiter::Rate kFailuresPerName{50, absl::Seconds(5)};

  // `clock` must not step. Call Refresh before anything else.
  Authenticator(AccountStore store, std::function<absl::Time()> clock)
      : clock_(std::move(clock)), store_(std::move(store)) {}

  // Counts as a use. It never blocks.
  absl::StatusOr<access::Identity> Identify(const std::string& secret);

  // Returns the new session's secret. It is slow by design.
  absl::StatusOr<std::string> LogIn(const std::string& name, const std::string& password,
                                    const std::string& address);
  absl::Status LogOut(const std::string& secret);

  // Takes up what the subcommands have changed, and now and then stores the uses. Call it every
  // second. After an error, what was known still holds.
  absl::Status Refresh();

 private:
  absl::Status Throttle(const std::string& name, const std::string& address);
  absl::Status Reload() ABSL_EXCLUSIVE_LOCKS_REQUIRED(store_mutex_);
  absl::Status StoreUses(absl::Time now) ABSL_EXCLUSIVE_LOCKS_REQUIRED(store_mutex_);

  const std::function<absl::Time()> clock_;
  http::RateLimiter by_name_and_address_{kFailuresPerNameAndAddress};
  http::RateLimiter by_address_{kFailuresPerAddress};
  http::RateLimiter by_name_{kFailuresPerName};

  absl::Mutex store_mutex_ ABSL_ACQUIRED_BEFORE(mutex_);
  AccountStore store_ ABSL_GUARDED_BY(store_mutex_);
  int64_t version_ ABSL_GUARDED_BY(store_mutex_) = -1;
  absl::Time uses_stored_at_ ABSL_GUARDED_BY(store_mutex_) = absl::InfinitePast();

  absl::Mutex mutex_;
  Credentials credentials_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_ACCOUNTS_AUTHENTICATOR_H_
