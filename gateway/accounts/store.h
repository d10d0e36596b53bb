#ifndef OXIWARD_GATEWAY_ACCOUNTS_STORE_H_
#define OXIWARD_GATEWAY_ACCOUNTS_STORE_H_

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "libs/access/identity.h"
#include "libs/runtime/sqlite.h"

namespace oxiward::gateway {

// Users and tokens share one set of names, so that an actor in the audit log means one of them.
enum class AccountKind { kUser, kToken };

// A session or a token. A token's `who.expiry` is when it runs out.
struct Credential {
  access::Identity who;
  AccountKind kind = AccountKind::kUser;
  absl::Time last_used;
};

// By the digest of the secret.
using Credentials = std::map<std::string, Credential>;

// Users, tokens and sessions, in a file that the gateway and its subcommands may have open at once.
// It holds no secret, only hashes. Not thread-safe.
class AccountStore {
 public:
  // Enough for a ward's displays to share an account. A further login ends the least used.
  static constexpr int kMaxSessionsPerUser = 200;

  static absl::StatusOr<AccountStore> Open(const std::filesystem::path& state_dir);

  absl::Status AddUser(const access::Identity& who, const std::string& password);
  // Ends the user's sessions.
  absl::Status SetPassword(const std::string& name, const std::string& password);
  // Sets the role and units of the user with this name.
  absl::Status SetAccess(const access::Identity& who);
  // Returns the secret, which cannot be had again.
  absl::StatusOr<std::string> IssueToken(const access::Identity& who, absl::Time now);
  absl::Status Remove(AccountKind kind, const std::string& name);
  absl::StatusOr<std::vector<access::Identity>> List(AccountKind kind);

  // Empty if there is no such user.
  absl::StatusOr<std::string> PasswordHash(const std::string& name);
  // Returns the session's secret. Unauthenticated if the user's hash is no longer this one.
  absl::StatusOr<std::string> OpenSession(const std::string& name, const std::string& password_hash,
                                          absl::Time now);
  absl::Status CloseSession(const std::string& digest);
  // Records the uses, then deletes the sessions last used before `idle_before`.
  absl::Status RecordUses(const std::map<std::string, absl::Time>& uses, absl::Time idle_before);

  absl::StatusOr<Credentials> LoadCredentials();
  // Changes whenever another process has written.
  absl::StatusOr<int64_t> Version() { return database_->QueryInt("PRAGMA data_version"); }

 private:
  explicit AccountStore(std::unique_ptr<runtime::Sqlite> database)
      : database_(std::move(database)) {}

  absl::Status Insert(AccountKind kind, const access::Identity& who, const std::string& hash);
  // NotFound unless the last statement changed a row.
  absl::Status Found(AccountKind kind, const std::string& name) const;

  std::unique_ptr<runtime::Sqlite> database_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_ACCOUNTS_STORE_H_
