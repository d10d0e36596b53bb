#include <set>

#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <gmock/gmock.h>
#include <grpcpp/grpcpp.h>

#include "libs/runtime/files.h"
#include "tests/access/secure_ward.h"

namespace oxiward::test {
namespace {

using access::Role;
using testing::HasSubstr;
using testing::Not;

struct Expected {
  // BED stands for the bed's id.
  std::string request;
  std::string roles;
};

// The table of docs/security.md, written apart from the policy that it checks.
const std::map<std::string, Expected>& Expectations() {
  constexpr char kRead[] = "gateway exporter viewer nurse admin";
  constexpr char kAct[] = "nurse admin";
  static const auto* const table = new std::map<std::string, Expected>{
      {"Stream", {"hello { bed: 'BED' edge_id: 'e' stream_id: 's' rate_hz: 50 }", "edge"}},
      {"Subscribe", {"", kRead}},
      {"ListBeds", {"", kRead}},
      {"Acknowledge", {"alarm_id: 'none'", kAct}},
      {"UpdateSettings", {"bed: 'BED' settings { spo2_low_limit: 90 }", kAct}},
      {"Admit", {"bed: 'BED' patient { id: '1' }", kAct}},
      {"Standby", {"bed: 'BED'", kAct}},
      {"Discharge", {"bed: 'BED'", kAct}},
      {"ReportFault", {"source: 'test'", "gateway exporter admin"}},
      {"GetTrends", {"period { bed: 'BED' }", kRead}},
      {"GetSummary", {"bed: 'BED'", kRead}},
      {"GetWaveform", {"bed: 'BED' last { seconds: 3600 }", kRead}},
      {"ListAlarms", {"period { bed: 'BED' }", kRead}},
      {"ReadAlarmLog", {"", kRead}},
      {"ListAudit", {"period { bed: 'BED' }", "viewer nurse admin"}},
      {"ListStays", {"bed: 'BED'", kRead}},
      {"ListSensors", {"bed: 'BED'", kRead}},
      {"PutSensorModels", {"", "admin"}},
      {"ListSensorModels", {"", kRead}}};
  return *table;
}

// It throws for a method that the table lacks, so none can be added without a decision.
std::string RequestFor(const std::string& method, const std::string& bed) {
  return absl::StrReplaceAll(Expectations().at(method).request, {{"BED", bed}});
}

// Past the door, a call may still find no such alarm, or the bed occupied.
bool WasLetIn(const absl::Status& status) {
  return status.ok() || absl::IsNotFound(status) || absl::IsFailedPrecondition(status);
}

class Roles : public SecureWard {
 protected:
  void SetUp() override {
    ASSERT_TRUE(Eventually([this] { return CallByName(admin_, "ReadAlarmLog", "").ok(); }));
  }

  static void ExpectRights(const std::shared_ptr<grpc::Channel>& channel, Role role,
                           const access::Identity& acting_for = {}) {
    for (const auto* method : AllMethods()) {
      const std::string& name = method->name();
      const absl::Status status =
          CallByName(channel, name, RequestFor(name, "icu/1"), acting_for).status();
      const std::set<std::string> allowed = absl::StrSplit(Expectations().at(name).roles, ' ');
      EXPECT_TRUE(allowed.contains(access::RoleName(role)) ? WasLetIn(status)
                                                           : absl::IsPermissionDenied(status))
          << access::RoleName(role) << " calling " << name << ": " << status;
    }
  }

  static void ExpectEveryCallToEnd(const std::shared_ptr<grpc::Channel>& channel,
                                   absl::StatusCode code) {
    for (const auto* method : AllMethods()) {
      const auto answer = CallByName(channel, method->name(), RequestFor(method->name(), "icu/1"),
                                     {.name = "claimed", .role = Role::kAdmin});
      EXPECT_EQ(answer.status().code(), code) << method->name() << ": " << answer.status();
    }
  }

  const std::shared_ptr<grpc::Channel> admin_ = ChannelOf({.name = "root", .role = Role::kAdmin});
};

TEST_F(Roles, EveryRpcAgainstEveryRole) {
  ASSERT_EQ(AllMethods().size(), Expectations().size());
  for (const Role role : access::kGrantableRoles) {
    const std::string name = "some-" + access::RoleName(role);
    ExpectRights(ChannelOf({.name = name, .role = role, .bed = role == Role::kEdge ? "icu/1" : ""}),
                 role);
  }
}

TEST_F(Roles, GatewayHasTheRightsOfThePersonAndNobodyElseCanBorrowThem) {
  const auto gateway = ChannelOf({.name = "g", .role = Role::kGateway});
  for (const Role role : {Role::kViewer, Role::kNurse, Role::kAdmin}) {
    ExpectRights(gateway, role, {.name = "person", .role = role});
  }
  ExpectRights(ChannelOf({.name = "v", .role = Role::kViewer}), Role::kViewer,
               {.name = "claimed", .role = Role::kAdmin});
}

TEST_F(Roles, EveryRpcAgainstNoIdentity) {
  const auto read = [](const std::string& path) { return runtime::ReadFile(path).value(); };
  const std::string authority = read(site_.authority() + "/ca.pem");
  const Site other_site;
  const std::string foreign = other_site.Issue({.name = "root", .role = Role::kAdmin});
  const std::string expired = site_.Issue({.name = "old", .role = Role::kAdmin}, -absl::Hours(1));
  const auto with = [&](const std::shared_ptr<grpc::ChannelCredentials>& credentials) {
    grpc::ChannelArguments direct;
    direct.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    return grpc::CreateCustomChannel(ward_.processor().address, credentials, direct);
  };
  const auto holding = [&](const std::string& folder) {
    return with(
        grpc::SslCredentials({authority, read(folder + "/key.pem"), read(folder + "/cert.pem")}));
  };

  ASSERT_TRUE(CallByName(holding(site_.FolderOf("root")), "ListBeds", "").ok());
  for (const auto& stranger :
       {with(grpc::InsecureChannelCredentials()), with(grpc::SslCredentials({authority})),
        holding(foreign), holding(expired)}) {
    ExpectEveryCallToEnd(stranger, absl::StatusCode::kUnavailable);
  }
  Revoke("root");
  ExpectEveryCallToEnd(admin_, absl::StatusCode::kUnauthenticated);
}

TEST_F(Roles, EdgeCannotWriteToAnotherBed) {
  const auto edge = ChannelOf({.name = "e", .role = Role::kEdge, .bed = "icu/1"});
  for (const char* purpose : {"LIVE", "BACKLOG"}) {
    const std::string hello = absl::StrCat(
        "hello { bed: 'icu/10' edge_id: 'e' stream_id: 's' rate_hz: 50 origin { seconds: 1 } "
        "purpose: ",
        purpose, " }");
    EXPECT_THAT(CallByName(edge, "Stream", hello).status().ToString(),
                HasSubstr("PERMISSION_DENIED: this certificate is for the bed icu/1"));
  }
  EXPECT_THAT(*CallByName(admin_, "ListBeds", ""), Not(HasSubstr("icu/10")));
}

TEST_F(Roles, NothingOfAnotherUnitCanBeReadOrChanged) {
  for (const char* bed : {"icu/1", "icu2/1"}) {
    ASSERT_TRUE(CallByName(admin_, "Admit", RequestFor("Admit", bed)).ok());
    StartEdge(bed, ward_.Replay({{.seconds = 40, .spo2 = 70}}));
  }
  ASSERT_TRUE(Eventually([this] {
    const std::string log = CallByName(admin_, "ReadAlarmLog", "").value_or("");
    return absl::StrContains(log, "icu/1") && absl::StrContains(log, "icu2/1");
  }));
  const auto scoped = ChannelOf({.name = "scoped", .role = Role::kAdmin, .units = {"icu"}});
  const auto expect_denied = [&](const std::string& method, const std::string& request) {
    EXPECT_TRUE(absl::IsPermissionDenied(CallByName(scoped, method, request).status())) << method;
  };

  for (const auto& [method, expected] : Expectations()) {
    if (absl::StrContains(expected.request, "BED"))
      expect_denied(method, RequestFor(method, "icu2/1"));
  }
  expect_denied("Subscribe", "units: ['icu', 'icu2']");
  expect_denied("ListBeds", "units: 'icu2'");
  expect_denied("PutSensorModels", "");
  for (const auto& [method, request] :
       std::map<std::string, std::string>{{"Subscribe", ""},
                                          {"ListBeds", ""},
                                          {"ReadAlarmLog", ""},
                                          {"ListStays", "patient_id: '1'"}}) {
    EXPECT_THAT(CallByName(scoped, method, request).value_or(""),
                testing::AllOf(HasSubstr("icu/1"), Not(HasSubstr("icu2"))))
        << method;
  }

  // Nor does knowing an alarm's or a stay's id help.
  const auto root = site_.Join({.name = "root", .role = Role::kAdmin});
  const v1::Bed other =
      client::Station::Dial(*root, ward_.processor().address)->ListBeds({})->beds(1);
  ASSERT_EQ(other.id(), "icu2/1");
  ASSERT_GT(other.alarms_size(), 0);
  EXPECT_FALSE(CallByName(scoped, "Acknowledge", "alarm_id: '" + other.alarms(0).id() + "'").ok());
  const std::string stay = "stay_id: '" + other.stay().id() + "'";
  EXPECT_EQ(CallByName(scoped, "ListStays", stay).value_or(""), "");
  for (const std::string& period : {stay, "bed: 'icu/1' " + stay}) {
    for (const char* method : {"GetSummary", "GetWaveform", "ListSensors"}) {
      EXPECT_FALSE(CallByName(scoped, method, period + " last { seconds: 3600 }").ok())
          << method << " " << period;
    }
    for (const char* method : {"GetTrends", "ListAlarms", "ListAudit"}) {
      EXPECT_THAT(CallByName(scoped, method, "period { " + period + " }").value_or(""),
                  Not(HasSubstr("icu2")))
          << method << " " << period;
    }
  }
}

}  // namespace
}  // namespace oxiward::test
