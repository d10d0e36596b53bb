#include "gateway/accounts/secrets.h"

#include <sodium.h>

#include <algorithm>
#include <array>

#include <absl/strings/escaping.h>
#include <absl/strings/str_cat.h>

#include "libs/runtime/random.h"

namespace oxiward::gateway {
namespace {

absl::StatusOr<std::string> Argon2id(const std::string& password) {
  std::array<char, crypto_pwhash_argon2id_STRBYTES> hash{};
  if (sodium_init() < 0 ||
      crypto_pwhash_argon2id_str(hash.data(), password.data(), password.size(),
                                 crypto_pwhash_argon2id_OPSLIMIT_INTERACTIVE,
                                 crypto_pwhash_argon2id_MEMLIMIT_INTERACTIVE) != 0) {
    return absl::UnavailableError("there is not enough memory to hash a password");
  }
  return std::string(hash.data());
}

}  // namespace

absl::StatusOr<std::string> HashPassword(const std::string& password) {
  const size_t characters =
      std::count_if(password.begin(), password.end(), [](char c) { return (c & 0xC0) != 0x80; });
  if (characters < kMinPasswordCharacters || password.size() > kMaxPasswordBytes) {
    return absl::InvalidArgumentError(
        absl::StrCat("a password needs at least ", kMinPasswordCharacters,
                     " characters, and at most ", kMaxPasswordBytes, " bytes"));
  }
  return Argon2id(password);
}

bool PasswordMatches(const std::string& hash, const std::string& password) {
  if (hash.empty()) {
    Argon2id(password).IgnoreError();
    return false;
  }
  return sodium_init() >= 0 &&
         crypto_pwhash_argon2id_str_verify(hash.c_str(), password.data(), password.size()) == 0;
}

// The prefix lets a secret scanner know one.
std::string NewSecret() { return "oxw_" + absl::WebSafeBase64Escape(runtime::RandomBytes(32)); }

std::string Digest(const std::string& secret) {
  std::array<unsigned char, crypto_hash_sha256_BYTES> digest{};
  crypto_hash_sha256(digest.data(), reinterpret_cast<const unsigned char*>(secret.data()),
                     secret.size());
  return absl::BytesToHexString(std::string(digest.begin(), digest.end()));
}

}  // namespace oxiward::gateway
