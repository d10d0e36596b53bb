// The gateway with certificates and logins, in front of a real processor.

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>

#include "gateway/api/route.h"
#include "libs/access/authority.h"
#include "libs/runtime/status.h"
#include "tests/gateway/gateway_ward.h"

namespace oxiward::test {
namespace {

using access::Role;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr char kPassword[] = "a long passphrase";

// The least role that openapi.yaml gives each operation, by "METHOD /path".
std::map<std::string, std::string> DocumentedRoles() {
  const std::string yaml = runtime::ReadFile(SourcePath("gateway/openapi.yaml")).value();
  std::map<std::string, std::string> roles;
  std::string path;
  std::string method;
  for (const std::string& line : std::vector<std::string>(absl::StrSplit(yaml, '\n'))) {
    const size_t indent = line.find_first_not_of(' ');
    if (line.starts_with("  /")) path = line.substr(2, line.size() - 3);
    if (indent == 4) method = absl::AsciiStrToUpper(line.substr(4, line.size() - 5));
    if (line.starts_with("      x-role: ")) {
      roles[absl::StrCat(method, " ", path)] = line.substr(line.rfind(' ') + 1);
    }
  }
  return roles;
}

std::string NameOf(const gateway::Route& route) {
  return std::string(route.method) + " " + std::string(route.path);
}

TEST(GatewayRoutesTest, TheTableAndTheOpenApiFileListTheSameOperations) {
  std::set<std::string> served = {"GET /api/v1/openapi.yaml"};
  for (const gateway::Route& route : gateway::Routes()) {
    if (!route.path.starts_with("/fhir/")) served.insert(NameOf(route));
  }
  std::set<std::string> documented;
  for (const auto& [name, role] : DocumentedRoles()) documented.insert(name);
  EXPECT_EQ(served, documented);
}

class GatewayAccessTest : public GatewayWard {
 protected:
  GatewayAccessTest() {
    EXPECT_TRUE(access::CreateAuthority(authority, "test", absl::Hours(24)).ok());
    ward.StartProcessor(0, {"--certs", Issue({"processor", Role::kProcessor})});
    web.authority = authority + "/ca.pem";
    anonymous = web;
    Start();
    web = WithToken("setup", "admin", "--all-units");
  }

  void Start() {
    StartGateway(1, {"--certs", Issue({"gateway", Role::kGateway}), "--state-dir", state});
    EXPECT_TRUE(Follows(1));
  }

  std::string Issue(const access::Identity& who, const std::string& host = "localhost") {
    access::CertificateRequest request{who};
    if (who.role == Role::kGateway || who.role == Role::kProcessor)
      request.hosts = {"127.0.0.1", host};
    std::string folder = ward.folder() / ("certs-" + who.name);
    EXPECT_EQ(access::IssueCertificate(authority, request, folder).status(), absl::OkStatus());
    return folder;
  }

  std::string Manage(Arguments arguments) {
    arguments.insert(arguments.begin(), Program("oxiward-gateway"));
    arguments.insert(arguments.end(), {"--state-dir", state});
    const Outcome outcome =
        RunToEnd(arguments, {.input = ward.folder().Write(
                                 "password", absl::StrCat("\xEF\xBB\xBF", kPassword, "\r\n"))});
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return std::string(absl::StripAsciiWhitespace(outcome.out));
  }

  WebClient WithToken(const std::string& name, const std::string& role, const std::string& units) {
    WebClient client = anonymous.With(
        "Authorization", "Bearer " + Manage({"token", "issue", name, "--role", role, units}));
    EXPECT_TRUE(Eventually([&] { return client.Get("/api/v1/session").status == 200; }));
    return client;
  }

  Reply LogIn(const std::string& name, const std::string& password) const {
    return anonymous.Send("POST", "/api/v1/session",
                          absl::StrFormat(R"({"name":"%s","password":"%s"})", name, password));
  }

  WebClient Browser(const std::string& name) const {
    const std::string cookie = LogIn(name, kPassword).headers["set-cookie"];
    return anonymous.With("Cookie", "other=1; " + cookie.substr(0, cookie.find(';')))
        .With("Origin", "https://" + web.address);
  }

  // Puts a patient, a stored reading and an alarm in icu/1.
  void FillBed() {
    const std::string stay = Admit("icu/1", R"({"id": "P1", "name": "Zz Patient"})");
    StartBed("icu/1", 70,
             {"--certs", Issue({.name = "edge", .role = Role::kEdge, .bed = "icu/1"})});
    alarm_id = WaitForAlarm("icu/1", "desaturation")["id"].text();
    EXPECT_TRUE(Eventually([&] {
      const Json bundle = web.Get("/fhir/Observation?patient=P1&_count=1").json();
      return !(observation_id = bundle["entry"][0]["resource"]["id"].text()).empty();
    }));
  }

  // A well-formed request about icu/1 and its patient.
  Reply Try(const WebClient& client, const gateway::Route& route) const {
    const std::string path(route.path);
    const std::string method(route.method);
    const std::string id = path.starts_with("/fhir/P") ? "P1"
                           : path.starts_with("/fhir") ? observation_id
                                                       : alarm_id;
    std::string target =
        absl::StrReplaceAll(path, {{"{unit}", "icu"}, {"{bed}", "1"}, {"{id}", id}});
    if (path == "/fhir/Patient") target += "?identifier=P1";
    if (path == "/fhir/Observation") target += "?patient=P1";
    if (path.ends_with("/waveform")) target += "?last_s=5";
    if (path.ends_with("/live")) {
      Reply reply;
      client.OpenStream(target, &reply.status);
      return reply;
    }
    if (method == "GET" || method == "DELETE") return client.Send(method, target);
    return client.Send(method, target,
                       path.ends_with("/admit")     ? R"({"patient": {"id": "P2"}})"
                       : path.ends_with("/standby") ? R"({"duration_s": 0})"
                                                    : "{}");
  }

  const std::string authority = ward.folder() / "authority";
  const std::string state = ward.folder() / "gateway";
  WebClient anonymous;
  std::string alarm_id;
  std::string observation_id;
};

TEST_F(GatewayAccessTest, EveryRouteAnswersEveryRoleAsDocumented) {
  FillBed();
  const std::map<std::string, int> rank = {{"viewer", 1}, {"nurse", 2}, {"admin", 3}};
  const std::map<std::string, std::string> documented = DocumentedRoles();
  const WebClient forged = anonymous.With("Authorization", "Bearer oxw_forged");
  const WebClient outsider = WithToken("outsider", "admin", "--units=east");
  const std::map<std::string, WebClient> callers = {
      {"viewer", WithToken("v", "viewer", "--units=icu")},
      {"nurse", WithToken("n", "nurse", "--units=east,icu")},
      {"admin", web}};
  std::vector<gateway::Route> routes(gateway::Routes().begin(), gateway::Routes().end());
  // Last, as it takes away what the others ask about.
  std::stable_partition(routes.begin(), routes.end(), [](const gateway::Route& route) {
    return !route.path.ends_with("/discharge");
  });
  for (const gateway::Route& route : routes) {
    SCOPED_TRACE(NameOf(route));
    const std::string least =
        route.path.starts_with("/fhir/") ? "viewer" : documented.at(NameOf(route));
    ASSERT_EQ(route.open, least == "none");
    if (route.open) continue;
    EXPECT_EQ(Try(anonymous, route).status, 401);
    EXPECT_EQ(Try(forged, route).status, 401);

    const Reply outside = Try(outsider, route);
    if (route.path.find('{') != std::string_view::npos || least == "admin") {
      EXPECT_EQ(outside.status, route.path.starts_with("/fhir/") ? 404 : 403);
    } else {
      EXPECT_THAT(outside.body, AllOf(Not(HasSubstr("icu/1")), Not(HasSubstr("Zz Patient"))));
    }
    for (const auto& [role, client] : callers) {
      const Reply reply = Try(client, route);
      if (rank.at(role) < rank.at(least)) {
        EXPECT_EQ(reply.status, 403) << role;
      } else {
        // The bed is occupied, and a token cannot log out.
        EXPECT_THAT(reply.status, ::testing::AnyOf(101, 200, 204, 409)) << role << reply.body;
      }
    }
  }
  int status = 0;
  outsider.OpenStream("/api/v1/live?units=icu", &status);
  EXPECT_EQ(status, 403);
  EXPECT_EQ(outsider.Get("/api/v1/beds?units=icu").status, 403);
  const Json first =
      outsider.OpenStream("/api/v1/live").WaitForMessage([](const Json&) { return true; });
  EXPECT_TRUE(first["snapshot_complete"].is_true());
  EXPECT_FALSE(first["beds"][0].present());
}

// Calls any method of Station about icu/1. A stream is judged by its first message.
grpc::StatusCode CallRpc(const std::shared_ptr<grpc::Channel>& channel,
                         const google::protobuf::MethodDescriptor& method,
                         const std::string& alarm_id) {
  namespace pb = google::protobuf;
  const std::unique_ptr<pb::Message> request(
      pb::MessageFactory::generated_factory()->GetPrototype(method.input_type())->New());
  pb::Message* about = request.get();
  if (const auto* period = method.input_type()->FindFieldByName("period")) {
    about = request->GetReflection()->MutableMessage(about, period);
  }
  const std::map<std::string, std::string> values = {
      {"bed", "icu/1"}, {"units", "icu"}, {"alarm_id", alarm_id}};
  for (const auto& [name, value] : values) {
    const pb::FieldDescriptor* field = about->GetDescriptor()->FindFieldByName(name);
    if (field == nullptr) continue;
    field->is_repeated() ? about->GetReflection()->AddString(about, field, value)
                         : about->GetReflection()->SetString(about, field, value);
  }
  grpc::ClientContext context;
  context.set_deadline(absl::ToChronoTime(absl::Now() + kPatience));
  grpc::CompletionQueue queue;
  const auto completes = [&queue] {
    void* tag = nullptr;
    bool ok = false;
    return queue.Next(&tag, &ok) && ok;
  };
  const auto call = grpc::GenericStub(channel).PrepareCall(
      &context, "/oxiward.v1.Station/" + method.name(), &queue);
  const grpc::Slice bytes(request->SerializeAsString());
  grpc::ByteBuffer response;
  grpc::Status status;
  call->StartCall(&queue);
  bool answered = completes();
  if (answered) {
    call->WriteLast(grpc::ByteBuffer(&bytes, 1), {}, &queue);
    completes();
    call->Read(&response, &queue);
    answered = completes();
  }
  if (answered) context.TryCancel();
  call->Finish(&status, &queue);
  completes();
  return answered ? grpc::StatusCode::OK : status.error_code();
}

TEST_F(GatewayAccessTest, EveryRpcAnswersEveryRoleAsThePolicySays) {
  FillBed();
  const std::vector<access::Identity> callers = {{"v", Role::kViewer, {"icu"}},
                                                 {"outsider", Role::kAdmin, {"east"}},
                                                 {"edge2", Role::kEdge, {}, "icu/1"},
                                                 {"p", Role::kProcessor},
                                                 {"g", Role::kGateway},
                                                 {"x", Role::kExporter},
                                                 {"n", Role::kNurse, {"icu"}},
                                                 {"a", Role::kAdmin}};
  std::vector<std::shared_ptr<grpc::Channel>> channels;
  for (const access::Identity& who : callers) {
    const std::string folder = Issue(who);
    const auto pem = [&](const char* file) {
      return runtime::ReadFile(folder + "/" + file).value();
    };
    channels.push_back(grpc::CreateChannel(
        grpc_address, grpc::SslCredentials({pem("ca.pem"), pem("key.pem"), pem("cert.pem")})));
  }
  const auto no_certificate = grpc::CreateChannel(
      grpc_address, grpc::SslCredentials({runtime::ReadFile(web.authority).value()}));

  const auto& service = *v1::Period::descriptor()->file()->FindServiceByName("Station");
  for (int i = 0; i < service.method_count(); ++i) {
    const auto& method = *service.method(i);
    SCOPED_TRACE(method.name());
    EXPECT_THAT(CallRpc(no_certificate, method, alarm_id),
                ::testing::AnyOf(grpc::UNAVAILABLE, grpc::UNAUTHENTICATED));
    const access::Rpc rpc = access::FindRpc(method.name()).value();
    const bool about_bed = rpc != access::Rpc::kReportFault && rpc != access::Rpc::kReadAlarmLog &&
                           rpc != access::Rpc::kPutSensorModels &&
                           rpc != access::Rpc::kListSensorModels;
    for (size_t c = 0; c < callers.size(); ++c) {
      const grpc::StatusCode code = CallRpc(channels[c], method, alarm_id);
      if (access::Authorize(callers[c], rpc, about_bed ? "icu/1" : "").ok()) {
        EXPECT_THAT(code,
                    ::testing::AnyOf(grpc::OK, grpc::INVALID_ARGUMENT, grpc::FAILED_PRECONDITION))
            << callers[c].name;
      } else {
        EXPECT_EQ(code, grpc::PERMISSION_DENIED) << callers[c].name;
      }
    }
  }
}

TEST_F(GatewayAccessTest, ADisplayStaysLoggedInThroughOutagesUntilItsUserIsRemoved) {
  FillBed();
  Manage({"user", "add", "wall", "--role", "nurse", "--units", "icu"});
  EXPECT_THAT(Manage({"user", "list"}), ::testing::ContainsRegex("wall +nurse +never +icu"));
  EXPECT_EQ(LogIn("wall", "not the password").status, 401);
  EXPECT_THAT(LogIn("wall", kPassword).headers["set-cookie"],
              AllOf(HasSubstr("__Host-"), HasSubstr("; Secure; HttpOnly; SameSite=Strict")));
  const WebClient display = Browser("wall");
  const std::string acknowledge = "/api/v1/alarms/" + alarm_id + "/acknowledge";
  EXPECT_EQ(display.With("Origin", "https://other.example").Send("POST", acknowledge).status, 403);
  EXPECT_EQ(display.With("Host", "other.example").Get("/api/v1/beds").status, 403);
  std::string written = HttpGet(metrics_address, "/metrics").body + gateway->err();

  ward.database().Crash();
  gateway->Kill();
  Start();
  EXPECT_EQ(display.Send("POST", acknowledge).json()["acknowledged_by"].text(), "wall");

  const auto close_code = [](WebConnection& stream) {
    stream.WaitForMessage([](const Json&) { return false; });
    return stream.close_code();
  };
  const WebClient visitor = Browser("wall");
  WebConnection visitors_stream = visitor.OpenStream("/api/v1/live");
  EXPECT_EQ(visitor.Send("DELETE", "/api/v1/session").status, 204);
  EXPECT_EQ(close_code(visitors_stream), 4401);

  WebConnection old_units = display.OpenStream("/api/v1/live");
  Manage({"user", "set", "wall", "--role", "nurse", "--units", "east"});
  EXPECT_EQ(close_code(old_units), 1001);

  WebConnection old_role = display.OpenStream("/api/v1/live");
  Manage({"user", "set", "wall", "--role", "viewer", "--units", "east"});
  EXPECT_EQ(close_code(old_role), 1001);

  WebConnection stream = display.OpenStream("/api/v1/live");
  Manage({"user", "remove", "wall"});
  EXPECT_EQ(close_code(stream), 4401);
  EXPECT_EQ(display.Get("/api/v1/beds").status, 401);

  written += HttpGet(metrics_address, "/metrics").body + gateway->err();
  EXPECT_THAT(written, HasSubstr("wall logged in"));
  for (const char* secret : {"Zz Patient", "P1", kPassword, "not the password", "oxw_"}) {
    EXPECT_THAT(written, Not(HasSubstr(secret)));
  }
}

TEST_F(GatewayAccessTest, ARevokedCertificatesSubscriptionEnds) {
  const client::Station station = Dial(grpc_address, {.certs = Issue({"v", Role::kViewer})});
  grpc::ClientContext context;
  context.set_deadline(absl::ToChronoTime(absl::Now() + kPatience));
  const absl::Status end = station.Subscribe(context, {}, [&](const v1::SubscribeResponse& update) {
    if (!update.snapshot_complete()) return absl::OkStatus();
    RETURN_IF_ERROR(access::RevokeCertificates(authority, "v").status());
    return runtime::WriteFileAtomically(ward.folder() / "certs-gateway/crl.pem",
                                        runtime::ReadFile(authority + "/crl.pem").value());
  });
  EXPECT_TRUE(absl::IsUnauthenticated(end)) << end;
}

TEST_F(GatewayAccessTest, ARenewedCertificateIsServedWithoutEndingAStream) {
  WebConnection stream = web.OpenStream("/api/v1/live");
  const WebClient by_new_name = web.With("Host", "ward.example");
  EXPECT_EQ(by_new_name.Get("/").status, 403);
  Issue({"gateway", Role::kGateway}, "ward.example");
  EXPECT_TRUE(Eventually([&] { return by_new_name.Get("/").status == 200; }));

  Admit("icu/1", R"({"id": "P1"})");
  EXPECT_TRUE(stream.WaitForMessage([](const Json& update) { return update["beds"][0].present(); })
                  .present());
  EXPECT_EQ(WebClient{web.address}.Get("/").status, 0);
}

TEST_F(GatewayAccessTest, BrowsersCanHaveACertificateOfTheirOwn) {
  const std::string other = ward.folder() / "other-authority";
  const std::string https = ward.folder() / "https";
  ASSERT_TRUE(access::CreateAuthority(other, "other", absl::Hours(1)).ok());
  ASSERT_TRUE(
      access::IssueCertificate(other, {{"web", Role::kGateway}, {"127.0.0.1"}}, https).ok());
  gateway->Stop();
  StartGateway(
      1, {"--certs", ward.folder() / "certs-gateway", "--state-dir", state, "--https-cert",
          https + "/cert.pem", "--https-key", https + "/key.pem", "--allow-host", "proxy.example"});
  EXPECT_EQ(web.Get("/").status, 0);
  web.authority = other + "/ca.pem";
  EXPECT_EQ(web.With("Host", "proxy.example").Get("/api/v1/beds").status, 200);
}

}  // namespace
}  // namespace oxiward::test
