#include "gateway/accounts/store.h"

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "gateway/accounts/secrets.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"

namespace oxiward::gateway {
namespace {

constexpr std::string_view kSchema1 = R"sql(
  CREATE TABLE accounts (
    name TEXT PRIMARY KEY COLLATE NOCASE,
    kind TEXT NOT NULL,
    role TEXT NOT NULL,
    units TEXT NOT NULL,
    expires_unix INTEGER,
    password_hash TEXT NOT NULL);
  CREATE TABLE credentials (
    digest TEXT PRIMARY KEY,
    account TEXT NOT NULL COLLATE NOCASE,
    last_used_unix INTEGER NOT NULL);
)sql";

const char* KindName(AccountKind kind) { return kind == AccountKind::kUser ? "user" : "token"; }

absl::Status CheckAccount(const access::Identity& who) {
  RETURN_IF_ERROR(wire::CheckToken("the name", who.name));
  if (who.role != access::Role::kViewer && who.role != access::Role::kNurse &&
      who.role != access::Role::kAdmin) {
    return absl::InvalidArgumentError("the role must be viewer, nurse or admin");
  }
  for (const std::string& unit : who.units) {
    if (!wire::CheckBedId(unit + "/1").ok()) {
      return absl::InvalidArgumentError(absl::StrCat(
          wire::Quote(unit), " is not a unit: give the part of a bed's id before the slash"));
    }
  }
  return absl::OkStatus();
}

// From the columns name, role, units and expires_unix.
access::Identity ReadIdentity(const runtime::SqlRow& row) {
  return {.name = row.String(0),
          .role = access::ParseRole(row.String(1)).value_or(access::Role::kNone),
          .units = absl::StrSplit(row.String(2), ',', absl::SkipEmpty()),
          .expiry = row.IsNull(3) ? absl::InfiniteFuture() : absl::FromUnixSeconds(row.Int(3))};
}

}  // namespace

absl::StatusOr<AccountStore> AccountStore::Open(const std::filesystem::path& state_dir) {
  if (state_dir.empty()) {
    return absl::InvalidArgumentError("give --state-dir, the folder that keeps the accounts");
  }
  std::error_code error;
  if (std::filesystem::create_directories(state_dir, error)) {
    std::filesystem::permissions(state_dir, std::filesystem::perms::owner_all, error);
  }
  if (error) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot make ", state_dir.string(), ": ", error.message()));
  }
  ASSIGN_OR_RETURN(auto database, runtime::Sqlite::Open(state_dir / "accounts.sqlite", {kSchema1}));
  return AccountStore(std::move(database));
}

absl::Status AccountStore::AddUser(const access::Identity& who, const std::string& password) {
  ASSIGN_OR_RETURN(const std::string hash, HashPassword(password));
  return Insert(AccountKind::kUser, who, hash);
}

absl::Status AccountStore::SetPassword(const std::string& name, const std::string& password) {
  ASSIGN_OR_RETURN(const std::string hash, HashPassword(password));
  return database_->Transaction([&] {
    RETURN_IF_ERROR(database_->Execute(
        "UPDATE accounts SET password_hash = ? WHERE name = ? AND kind = 'user'", {hash, name}));
    RETURN_IF_ERROR(Found(AccountKind::kUser, name));
    return database_->Execute("DELETE FROM credentials WHERE account = ?", {name});
  });
}

absl::Status AccountStore::SetAccess(const access::Identity& who) {
  RETURN_IF_ERROR(CheckAccount(who));
  RETURN_IF_ERROR(
      database_->Execute("UPDATE accounts SET role = ?, units = ? WHERE name = ? AND kind = 'user'",
                         {access::RoleName(who.role), absl::StrJoin(who.units, ","), who.name}));
  return Found(AccountKind::kUser, who.name);
}

absl::StatusOr<std::string> AccountStore::IssueToken(const access::Identity& who, absl::Time now) {
  const std::string secret = NewSecret();
  const auto add = [&] {
    RETURN_IF_ERROR(Insert(AccountKind::kToken, who, ""));
    return database_->Execute("INSERT INTO credentials VALUES (?, ?, ?)",
                              {Digest(secret), who.name, absl::ToUnixSeconds(now)});
  };
  RETURN_IF_ERROR(database_->Transaction(add));
  return secret;
}

absl::Status AccountStore::Remove(AccountKind kind, const std::string& name) {
  return database_->Transaction([&] {
    RETURN_IF_ERROR(database_->Execute("DELETE FROM accounts WHERE name = ? AND kind = ?",
                                       {name, KindName(kind)}));
    RETURN_IF_ERROR(Found(kind, name));
    return database_->Execute("DELETE FROM credentials WHERE account = ?", {name});
  });
}

absl::StatusOr<std::vector<access::Identity>> AccountStore::List(AccountKind kind) {
  std::vector<access::Identity> accounts;
  RETURN_IF_ERROR(database_->Query(
      "SELECT name, role, units, expires_unix FROM accounts WHERE kind = ? ORDER BY name",
      {KindName(kind)},
      [&](const runtime::SqlRow& row) { accounts.push_back(ReadIdentity(row)); }));
  return accounts;
}

absl::StatusOr<std::string> AccountStore::PasswordHash(const std::string& name) {
  std::string hash;
  RETURN_IF_ERROR(database_->Query("SELECT password_hash FROM accounts WHERE name = ?", {name},
                                   [&](const runtime::SqlRow& row) { hash = row.String(0); }));
  return hash;
}

absl::StatusOr<std::string> AccountStore::OpenSession(const std::string& name,
                                                      const std::string& password_hash,
                                                      absl::Time now) {
  const std::string secret = NewSecret();
  const auto add = [&] {
    RETURN_IF_ERROR(database_->Execute(
        "DELETE FROM credentials WHERE digest IN (SELECT digest FROM credentials WHERE account = ? "
        "ORDER BY last_used_unix DESC LIMIT -1 OFFSET ?)",
        {name, kMaxSessionsPerUser - 1}));
    RETURN_IF_ERROR(
        database_->Execute("INSERT INTO credentials SELECT ?, name, ? FROM accounts "
                           "WHERE name = ? AND password_hash = ? AND kind = 'user'",
                           {Digest(secret), absl::ToUnixSeconds(now), name, password_hash}));
    return database_->changed_rows() == 1
               ? absl::OkStatus()
               : absl::UnauthenticatedError("the account has just changed; log in again");
  };
  RETURN_IF_ERROR(database_->Transaction(add));
  return secret;
}

absl::Status AccountStore::CloseSession(const std::string& digest) {
  return database_->Execute("DELETE FROM credentials WHERE digest = ?", {digest});
}

absl::Status AccountStore::RecordUses(const std::map<std::string, absl::Time>& uses,
                                      absl::Time idle_before) {
  return database_->Transaction([&] {
    for (const auto& [digest, time] : uses) {
      RETURN_IF_ERROR(
          database_->Execute("UPDATE credentials SET last_used_unix = ? WHERE digest = ?",
                             {absl::ToUnixSeconds(time), digest}));
    }
    return database_->Execute(
        "DELETE FROM credentials WHERE last_used_unix < ? "
        "AND account IN (SELECT name FROM accounts WHERE kind = 'user')",
        {absl::ToUnixSeconds(idle_before)});
  });
}

absl::StatusOr<Credentials> AccountStore::LoadCredentials() {
  Credentials credentials;
  RETURN_IF_ERROR(database_->Query(
      "SELECT name, role, units, expires_unix, kind = 'user', last_used_unix, digest "
      "FROM credentials JOIN accounts ON name = account",
      {}, [&](const runtime::SqlRow& row) {
        credentials[row.String(6)] = {ReadIdentity(row),
                                      row.Int(4) != 0 ? AccountKind::kUser : AccountKind::kToken,
                                      absl::FromUnixSeconds(row.Int(5))};
      }));
  return credentials;
}

absl::Status AccountStore::Insert(AccountKind kind, const access::Identity& who,
                                  const std::string& hash) {
  RETURN_IF_ERROR(CheckAccount(who));
  const runtime::SqlValue expiry = who.expiry == absl::InfiniteFuture()
                                       ? runtime::SqlValue(std::nullopt)
                                       : runtime::SqlValue(absl::ToUnixSeconds(who.expiry));
  const absl::Status status =
      database_->Execute("INSERT INTO accounts VALUES (?, ?, ?, ?, ?, ?)",
                         {who.name, KindName(kind), access::RoleName(who.role),
                          absl::StrJoin(who.units, ","), expiry, hash});
  if (!absl::IsAlreadyExists(status)) return status;
  return absl::AlreadyExistsError(absl::StrCat("a user or token is already named ", who.name,
                                               "; remove it first, or choose another name"));
}

absl::Status AccountStore::Found(AccountKind kind, const std::string& name) const {
  if (database_->changed_rows() > 0) return absl::OkStatus();
  return absl::NotFoundError(absl::StrCat("there is no ", KindName(kind), " ", wire::Quote(name),
                                          "; `oxiward-gateway ", KindName(kind),
                                          " list` shows them"));
}

}  // namespace oxiward::gateway
