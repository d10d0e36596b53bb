#include "libs/access/security.h"

#include <absl/strings/str_join.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/access/keyring.h"
#include "libs/access/server.h"
#include "libs/client/station.h"
#include "libs/runtime/grpc_status.h"
#include "libs/runtime/status.h"
#include "oxiward/v1/station.grpc.pb.h"
#include "tests/support/site.h"
#include "tests/support/wait.h"

namespace oxiward::access {
namespace {

namespace fs = std::filesystem;
using runtime::Message;
using testing::HasSubstr;

// Answers Acknowledge with whom it takes the caller to be.
class WhoAmI : public v1::Station::Service {
 public:
  explicit WhoAmI(std::unique_ptr<Security> security) : security_(std::move(security)) {
    server_ = StartServer(*security_, {.address = "127.0.0.1:0",
                                       .services = {this},
                                       .most_request_bytes = 1000,
                                       .most_calls_per_connection = 2,
                                       .tls_connection_age = absl::Seconds(1)})
                  .value();
  }

  grpc::Status Acknowledge(grpc::ServerContext* context, const v1::AcknowledgeRequest* /*request*/,
                           v1::Alarm* answer) override {
    const absl::StatusOr<Identity> who = security_->Identify(*context);
    if (!who.ok()) return runtime::ToGrpc(who.status());
    answer->set_message(
        absl::StrCat(who->name, " ", RoleName(who->role), " ", absl::StrJoin(who->units, ",")));
    return grpc::Status::OK;
  }

  grpc::Status Subscribe(grpc::ServerContext* /*context*/, const v1::SubscribeRequest* /*request*/,
                         grpc::ServerWriter<v1::SubscribeResponse>* writer) override {
    while (writer->Write({})) absl::SleepFor(absl::Milliseconds(20));
    return grpc::Status::CANCELLED;
  }

  const std::string& address() const { return server_.address; }
  client::Station From(const Security& caller) const {
    return client::Station::Dial(caller, address()).value();
  }

 private:
  std::unique_ptr<Security> security_;
  Server server_;
};

std::string Ask(const client::Station& station) {
  const absl::StatusOr<v1::Alarm> answer = station.Acknowledge({});
  return answer.ok() ? answer->message() : answer.status().ToString();
}

std::unique_ptr<Security> Insecure() { return Security::Create({.insecure = true}).value(); }

class SecurityTest : public testing::Test {
 protected:
  const Identity processor_{.name = "p", .role = Role::kProcessor};
  const Identity viewer_{.name = "v", .role = Role::kViewer};
  const Identity nurse_{.name = "Zoë", .role = Role::kNurse, .units = {"icu", "4w"}};
  test::Site site_;
};

TEST_F(SecurityTest, NeitherFlagSaysHowToGetCertificates) {
  EXPECT_THAT(Message(Security::Create({}, Role::kEdge).status()),
              HasSubstr("oxiward certs issue --ca site-ca --out DIR --role edge --bed"));
  EXPECT_FALSE(Security::Create({.insecure = true, .certs = site_.Issue(viewer_)}).ok());
  EXPECT_THAT(Message(Security::Create({.certs = site_.Issue(viewer_)}, Role::kProcessor).status()),
              HasSubstr("this program needs processor"));
}

TEST_F(SecurityTest, InsecureIsForLoopbackOnly) {
  EXPECT_THAT(Message(Insecure()->CheckAddress("0.0.0.0:1")), HasSubstr("loopback only"));
  // A channel connects only when it is used.
  EXPECT_THAT(Message(Insecure()->Dial("processor.invalid:1").status()),
              HasSubstr("loopback only"));
  EXPECT_TRUE(site_.Join(viewer_)->CheckAddress("0.0.0.0:1").ok());
}

TEST_F(SecurityTest, InsecureCallsCarryTheSystemUser) {
  const WhoAmI server(Insecure());
  EXPECT_EQ(Ask(server.From(*Insecure())), Insecure()->self().name + " local ");
  EXPECT_EQ(Ask(server.From(*Insecure()).As(nurse_)), "Zoë nurse icu,4w");
}

TEST_F(SecurityTest, TakenPortIsNotShared) {
  const WhoAmI first(Insecure());
  v1::Station::Service service;
  EXPECT_THAT(Message(StartServer(*Insecure(), {first.address(), {&service}}).status()),
              HasSubstr("the port is in use"));
}

TEST_F(SecurityTest, RequestJustPastTheLimitIsRefused) {
  const WhoAmI server(Insecure());
  v1::AcknowledgeRequest request;
  request.set_alarm_id(std::string(997, 'x'));
  ASSERT_EQ(request.ByteSizeLong(), 1000);
  EXPECT_TRUE(server.From(*Insecure()).Acknowledge(request).ok());
  request.mutable_alarm_id()->push_back('x');
  EXPECT_TRUE(absl::IsResourceExhausted(server.From(*Insecure()).Acknowledge(request).status()));
}

TEST_F(SecurityTest, CallJustPastAConnectionsLimitWaitsAndOtherConnectionsDoNot) {
  const WhoAmI server(Insecure());
  const client::Station station = server.From(*Insecure());
  grpc::ClientContext first;
  grpc::ClientContext second;
  const absl::Status third = station.Subscribe(first, {}, [&](const auto& /*response*/) {
    return station.Subscribe(second, {}, [&](const auto& /*inner_response*/) {
      EXPECT_TRUE(server.From(*Insecure()).Acknowledge({}).ok());
      const absl::Status status =
          station.WithTimeout(absl::Milliseconds(300)).Acknowledge({}).status();
      return status.ok() ? absl::AbortedError("it was let in") : status;
    });
  });
  EXPECT_TRUE(absl::IsDeadlineExceeded(third)) << third;
}

TEST_F(SecurityTest, OnlyAGatewayMayActForAnotherAndOnlyWithinItsUnits) {
  const WhoAmI server(site_.Join(processor_));
  EXPECT_EQ(Ask(server.From(*site_.Join(viewer_)).As(nurse_)), "v viewer ");

  const auto gateway = site_.Join({.name = "g", .role = Role::kGateway, .units = {"icu"}});
  const client::Station station = server.From(*gateway);
  EXPECT_EQ(Ask(station), "g gateway icu");
  EXPECT_EQ(Ask(station.As(nurse_)), "Zoë nurse icu");
  EXPECT_EQ(Ask(station.As(viewer_)), "v viewer icu");
  EXPECT_THAT(Ask(station.As({.name = "n", .role = Role::kNurse, .units = {"4w"}})),
              HasSubstr("PERMISSION_DENIED"));
  EXPECT_THAT(Ask(station.As({.name = "e", .role = Role::kEdge})), HasSubstr("PERMISSION_DENIED"));
}

TEST_F(SecurityTest, ClientRefusesAServerWithTheWrongCertificate) {
  const auto edge = site_.Join({.name = "e", .role = Role::kEdge, .bed = "icu/1"});
  const auto viewer = site_.Join(viewer_);
  const WhoAmI gateway(site_.Join({.name = "g", .role = Role::kGateway}));
  EXPECT_EQ(Ask(gateway.From(*viewer)), "v viewer ");
  EXPECT_THAT(Ask(gateway.From(*edge)), HasSubstr("wrong role"));
  EXPECT_THAT(Ask(WhoAmI(site_.Join(nurse_)).From(*viewer)), HasSubstr("cannot connect"));

  // This one trusts our site, so only the client can be what refuses.
  const test::Site other;
  const std::string folder = other.Issue(processor_);
  ASSERT_TRUE(runtime::WriteFileAtomically(folder + "/ca.pem",
                                           *runtime::ReadFile(folder + "/ca.pem") +
                                               *runtime::ReadFile(site_.authority() + "/ca.pem"))
                  .ok());
  const WhoAmI stranger(Security::Create({.certs = folder}).value());
  EXPECT_THAT(Ask(stranger.From(*viewer)), HasSubstr("cannot connect"));
}

TEST_F(SecurityTest, ClientRefusesARevokedServer) {
  const WhoAmI server(site_.Join(processor_));
  site_.Revoke("p", "p");
  EXPECT_THAT(Ask(server.From(*site_.Join(viewer_))), HasSubstr("been revoked"));
}

TEST_F(SecurityTest, RenewalComesIntoUseOnAChannelThatIsAlreadyOpen) {
  const WhoAmI server(site_.Join(processor_));
  const auto caller = site_.Join(viewer_);
  const client::Station station = server.From(*caller);
  ASSERT_EQ(Ask(station), "v viewer ");
  site_.Issue({.name = "v", .role = Role::kViewer, .units = {"renewed"}});

  // A long call outlives its connection's age, and the change of certificate.
  int since_renewal = 0;
  grpc::ClientContext context;
  context.set_deadline(absl::ToChronoTime(absl::Now() + test::kPatience));
  const absl::Status end = station.Subscribe(context, {}, [&](const auto& /*response*/) {
    if (since_renewal > 0 || Ask(station) == "v viewer renewed") ++since_renewal;
    return since_renewal < 50 ? absl::OkStatus() : absl::AbortedError("seen enough");
  });
  EXPECT_EQ(end, absl::AbortedError("seen enough"));
}

TEST_F(SecurityTest, AnyProcessorOfTheSiteWillDoWhateverItsHostName) {
  const std::string folder = site_.FolderOf("p");
  ASSERT_TRUE(
      IssueCertificate(site_.authority(), {processor_, {"elsewhere.invalid"}}, folder).ok());
  const WhoAmI server(Security::Create({.certs = folder}).value());
  EXPECT_EQ(Ask(server.From(*site_.Join(viewer_))), "v viewer ");
}

TEST_F(SecurityTest, BadFilesLeaveTheEarlierOnesInUseAndDoNotHoldUpARevocation) {
  const std::string folder = site_.Issue(processor_);
  const std::shared_ptr<Keyring> keyring = Keyring::Open(folder, Role::kProcessor).value();
  const std::string key = *runtime::ReadFile(keyring->key_path());
  const Identity viewer = site_.Join(viewer_)->self();

  fs::copy_file(site_.FolderOf("v") + "/key.pem", folder + "/key.pem",
                fs::copy_options::overwrite_existing);
  site_.Revoke("v", "p");
  EXPECT_THAT(Message(keyring->Reload()), HasSubstr("key.pem is not the key of cert.pem"));
  EXPECT_EQ(*runtime::ReadFile(keyring->key_path()), key);
  EXPECT_TRUE(absl::IsUnauthenticated(keyring->Check(viewer)));
}

TEST_F(SecurityTest, OlderOrForeignListUndoesNoRevocation) {
  const std::string list = site_.Issue(processor_) + "/crl.pem";
  const std::string older = *runtime::ReadFile(list);
  const Identity viewer = site_.Join(viewer_)->self();
  site_.Revoke("v", "p");
  const std::shared_ptr<Keyring> keyring = Keyring::Open(site_.FolderOf("p"), {}).value();

  ASSERT_TRUE(runtime::WriteFileAtomically(list, older).ok());
  EXPECT_TRUE(keyring->Reload().ok());
  fs::copy_file(test::Site().authority() + "/crl.pem", list, fs::copy_options::overwrite_existing);
  EXPECT_THAT(Message(keyring->Reload()), HasSubstr("did not sign it"));
  EXPECT_TRUE(absl::IsUnauthenticated(keyring->Check(viewer)));
}

TEST_F(SecurityTest, ExpiredCertificateStopsAnyProgramButAnEdge) {
  EXPECT_THAT(Message(Security::Create({.certs = site_.Issue(viewer_, -absl::Hours(1))}).status()),
              HasSubstr("has expired"));
  const std::string edge =
      site_.Issue({.name = "e", .role = Role::kEdge, .bed = "icu/1"}, -absl::Hours(1));
  EXPECT_TRUE(Security::Create({.certs = edge}, Role::kEdge).ok());
}

}  // namespace
}  // namespace oxiward::access
