#ifndef OXIWARD_GATEWAY_ACCOUNTS_SECRETS_H_
#define OXIWARD_GATEWAY_ACCOUNTS_SECRETS_H_

#include <string>

#include <absl/status/statusor.h>

namespace oxiward::gateway {

inline constexpr size_t kMinPasswordCharacters = 12;
inline constexpr size_t kMaxPasswordBytes = 1024;

// Argon2id, with its salt and costs in the text. Each of these two takes 64 MiB and about 0.1 s.
absl::StatusOr<std::string> HashPassword(const std::string& password);
// An empty hash matches nothing and takes as long, so the time does not tell who has an account.
bool PasswordMatches(const std::string& hash, const std::string& password);

// 256 random bits as text, for a session or a token.
std::string NewSecret();
// What is stored in place of such a secret.
std::string Digest(const std::string& secret);

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_ACCOUNTS_SECRETS_H_
