#include <gmock/gmock.h>

#include "gateway/accounts/authenticator.h"
#include "gateway/accounts/secrets.h"
#include "libs/runtime/files.h"
#include "tests/support/temp_dir.h"

namespace oxiward::gateway {
namespace {

using access::Role;

constexpr char kPassword[] = "twelve chars";

// `store` stands for the subcommands, and `gateway` for the running program.
class AccountsTest : public ::testing::Test {
 protected:
  AccountsTest() {
    EXPECT_TRUE(store.AddUser({"nurse1", Role::kNurse, {"icu"}}, kPassword).ok());
    Restart();
  }

  void Restart() {
    gateway.emplace(*AccountStore::Open(folder.path()), [this] { return now; });
    EXPECT_TRUE(gateway->Refresh().ok());
  }
  std::string LogIn() { return gateway->LogIn("nurse1", kPassword, "a").value_or(""); }
  bool Knows(const std::string& secret) {
    EXPECT_TRUE(gateway->Refresh().ok());
    return gateway->Identify(secret).ok();
  }

  test::TempDir folder;
  absl::Time now = absl::FromUnixSeconds(2'000'000'000);
  AccountStore store = *AccountStore::Open(folder.path());
  std::optional<Authenticator> gateway;
};

TEST_F(AccountsTest, ASessionInUseOutlastsRestartsAndOneAtRestEnds) {
  const std::string display = LogIn();
  const std::string forgotten = LogIn();
  for (int day = 0; day < 10; ++day) {
    now += absl::Hours(24);
    ASSERT_TRUE(gateway->Identify(display).ok());
    now += absl::Hours(1);
    ASSERT_TRUE(gateway->Refresh().ok());
    Restart();
  }
  EXPECT_FALSE(Knows(forgotten));
  now += Authenticator::kSessionIdleTime;
  EXPECT_FALSE(gateway->Identify(display).ok());
}

TEST_F(AccountsTest, ANewPasswordOrRemovalOrLogoutEndsASession) {
  std::string session = LogIn();
  ASSERT_TRUE(Knows(session));
  ASSERT_TRUE(gateway->LogOut(session).ok());
  Restart();
  EXPECT_FALSE(Knows(session));

  session = LogIn();
  ASSERT_TRUE(store.SetPassword("nurse1", kPassword).ok());
  EXPECT_FALSE(Knows(session));

  session = LogIn();
  ASSERT_TRUE(store.Remove(AccountKind::kUser, "NURSE1").ok());
  ASSERT_TRUE(store.IssueToken({"nurse1", Role::kAdmin}, now).ok());
  EXPECT_FALSE(Knows(session));
}

TEST_F(AccountsTest, ANewRoleAppliesToOpenSessions) {
  const std::string session = LogIn();
  ASSERT_TRUE(store.SetAccess({"nurse1", Role::kViewer, {"east"}}).ok());
  ASSERT_TRUE(Knows(session));
  EXPECT_EQ(gateway->Identify(session)->role, Role::kViewer);
  EXPECT_THAT(gateway->Identify(session)->units, ::testing::ElementsAre("east"));
}

TEST_F(AccountsTest, TheSixthFailureIsThrottledAtThatAddressAlone) {
  for (int i = 0; i < Authenticator::kFailuresPerNameAndAddress.burst; ++i) {
    EXPECT_TRUE(absl::IsUnauthenticated(gateway->LogIn("Nurse1", "wrong", "a").status()));
  }
  EXPECT_TRUE(absl::IsResourceExhausted(gateway->LogIn("nurse1", kPassword, "a").status()));
  EXPECT_TRUE(gateway->LogIn("nurse1", kPassword, "b").ok());
  now += Authenticator::kFailuresPerNameAndAddress.interval;
  EXPECT_NE(LogIn(), "");
  EXPECT_NE(LogIn(), "");
}

TEST_F(AccountsTest, FailuresAreAlsoLimitedForAnAddressAndForAName) {
  // Too long to be hashed, which keeps this quick.
  const std::string wrong(kMaxPasswordBytes + 1, 'x');
  for (int i = 0; i <= Authenticator::kFailuresPerAddress.burst; ++i) {
    EXPECT_EQ(absl::IsResourceExhausted(gateway->LogIn(std::to_string(i), wrong, "a").status()),
              i == Authenticator::kFailuresPerAddress.burst);
  }
  for (int i = 0; i <= Authenticator::kFailuresPerName.burst; ++i) {
    EXPECT_EQ(
        absl::IsResourceExhausted(gateway->LogIn("nurse1", wrong, std::to_string(i)).status()),
        i == Authenticator::kFailuresPerName.burst);
  }
}

TEST_F(AccountsTest, ATokenLastsUntilItsExpiryAndIsNoPassword) {
  const std::string token = *store.IssueToken(
      {.name = "ehr", .role = Role::kViewer, .expiry = now + absl::Hours(999)}, now);
  EXPECT_FALSE(gateway->LogIn("ehr", token, "a").ok());
  EXPECT_FALSE(gateway->LogIn("ehr", "", "a").ok());
  now += absl::Hours(998);
  EXPECT_TRUE(Knows(token));
  now += absl::Hours(1);
  EXPECT_FALSE(Knows(token));
}

TEST_F(AccountsTest, OneSessionTooManyEndsTheLeastUsed) {
  const std::string hash = *store.PasswordHash("nurse1");
  std::vector<std::string> sessions;
  while (sessions.size() <= AccountStore::kMaxSessionsPerUser) {
    sessions.push_back(*store.OpenSession("nurse1", hash, now += absl::Seconds(1)));
  }
  EXPECT_FALSE(Knows(sessions[0]));
  EXPECT_TRUE(Knows(sessions[1]));
}

TEST_F(AccountsTest, TheFilesHoldHashesAndNoSecret) {
  const std::string session = LogIn();
  const std::string token = *store.IssueToken({"ehr", Role::kViewer}, now);
  std::string bytes;
  for (const auto& file : std::filesystem::directory_iterator(folder.path())) {
    bytes += *runtime::ReadFile(file.path());
  }
  EXPECT_TRUE(bytes.find("$argon2id$") != std::string::npos);
  for (const std::string& secret : {session, token, std::string(kPassword)}) {
    EXPECT_TRUE(bytes.find(secret) == std::string::npos);
  }
}

TEST_F(AccountsTest, RefusesAnAccountThatMakesNoSense) {
  EXPECT_FALSE(store.AddUser({"a", Role::kNurse}, "elevenchars").ok());
  EXPECT_FALSE(store.IssueToken({"a b", Role::kNurse}, now).ok());
  EXPECT_FALSE(store.IssueToken({"a", Role::kGateway}, now).ok());
  EXPECT_FALSE(store.IssueToken({"a", Role::kNurse, {""}}, now).ok());
  EXPECT_FALSE(store.IssueToken({"a", Role::kNurse, {"icu/1"}}, now).ok());
  EXPECT_TRUE(absl::IsAlreadyExists(store.IssueToken({"Nurse1", Role::kNurse}, now).status()));
  EXPECT_TRUE(absl::IsNotFound(store.Remove(AccountKind::kToken, "nurse1")));
}

}  // namespace
}  // namespace oxiward::gateway
