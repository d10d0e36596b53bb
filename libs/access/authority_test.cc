#include "libs/access/authority.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/access/certificate.h"
#include "libs/runtime/files.h"
#include "libs/runtime/status.h"
#include "tests/support/site.h"

namespace oxiward::access {
namespace {

class AuthorityTest : public testing::Test {
 protected:
  std::string Refusal(const CertificateRequest& request, const std::string& out = "") const {
    return runtime::Message(
        IssueCertificate(site_.authority(), request, out.empty() ? site_.FolderOf("new") : out)
            .status());
  }

  test::Site site_;
};

TEST_F(AuthorityTest, CertificateCarriesTheIdentity) {
  const Identity who =
      site_.Join({.name = "Zoë, RN", .role = Role::kNurse, .units = {"icu", "4w"}})->self();
  EXPECT_EQ(who.name, "Zoë, RN");
  EXPECT_EQ(who.role, Role::kNurse);
  EXPECT_THAT(who.units, testing::ElementsAre("icu", "4w"));
  EXPECT_LT(absl::AbsDuration(who.expiry - absl::Now() - absl::Hours(24)), absl::Minutes(10));
}

TEST_F(AuthorityTest, BoardThatBootsIn1970FindsCertificatesValid) {
  const std::string folder = site_.Issue({.name = "p", .role = Role::kProcessor});
  for (const char* file : {"/cert.pem", "/ca.pem"}) {
    const auto chain = ParseCertificates(*runtime::ReadFile(folder + file));
    EXPECT_EQ(ASN1_TIME_cmp_time_t(X509_get0_notBefore(chain->front().get()), 1), -1) << file;
  }
}

TEST_F(AuthorityTest, TextInARequestCannotAddARole) {
  const std::string smuggled = "icu,URI:urn:oxiward:role:admin";
  EXPECT_THAT(Refusal({.who = {.name = "v", .role = Role::kViewer, .units = {smuggled}}}),
              testing::HasSubstr("is not a unit"));
  EXPECT_THAT(Refusal({.who = {.name = "e", .role = Role::kEdge, .bed = "a/" + smuggled}}),
              testing::HasSubstr("is not a bed id"));
  EXPECT_THAT(Refusal({.who = {.name = "g", .role = Role::kGateway}, .hosts = {smuggled}}),
              testing::HasSubstr("is not a host"));
  EXPECT_THAT(Refusal({.who = {.name = "e", .role = Role::kEdge}}),
              testing::HasSubstr("needs --bed"));
}

TEST_F(AuthorityTest, NoKeyIsOverwrittenExceptByItsRenewal) {
  EXPECT_TRUE(absl::IsAlreadyExists(CreateAuthority(site_.authority(), "again", absl::Hours(1))));
  const CertificateRequest request{.who = {.name = "a", .role = Role::kAdmin}};
  EXPECT_THAT(Refusal(request, site_.authority()), testing::HasSubstr("authority's folder"));
  EXPECT_THAT(Refusal(request, site_.Issue({.name = "b", .role = Role::kAdmin})),
              testing::HasSubstr("someone else's"));
  EXPECT_EQ(Refusal(request, site_.Issue(request.who)), "");
}

TEST_F(AuthorityTest, RevokingANameTakesAllOfItsCertificatesAndNoOthers) {
  for (const char* name : {"a", "a", "b"}) site_.Issue({.name = name, .role = Role::kViewer});
  EXPECT_EQ(RevokeCertificates(site_.authority(), "a")->size(), 2);
  EXPECT_TRUE(absl::IsNotFound(RevokeCertificates(site_.authority(), "c").status()));
  const std::vector<IssuedCertificate> issued = ListCertificates(site_.authority()).value();
  ASSERT_EQ(issued.size(), 3);
  for (const IssuedCertificate& each : issued) EXPECT_EQ(each.revoked, each.who.name == "a");
}

}  // namespace
}  // namespace oxiward::access
