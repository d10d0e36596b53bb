#include <absl/strings/match.h>
#include <gmock/gmock.h>

#include "libs/runtime/files.h"
#include "tests/access/secure_ward.h"
#include "tests/support/network.h"

namespace oxiward::test {
namespace {

using access::Role;
using testing::HasSubstr;
using testing::Not;

class Certificates : public SecureWard {
 protected:
  // Starts a healthy bed in real time, and returns its edge once it is live.
  Process& StartLiveBed() {
    Process& edge = StartEdge("icu/1", ward_.Replay({{.seconds = 300}}, 1));
    EXPECT_TRUE(Eventually([this] { return Bed().connected(); }));
    return edge;
  }

  v1::Bed Bed() const {
    const auto ward = client::Station::Dial(*nurse_, address_)->ListBeds({});
    return ward.ok() && ward->beds_size() == 1 ? ward->beds(0) : v1::Bed();
  }

  const std::string address_ = ward_.processor().address;
  const std::unique_ptr<access::Security> nurse_ =
      site_.Join({.name = "nurse", .role = Role::kNurse});
  const std::string nurse_certs_ = site_.FolderOf("nurse");
};

TEST_F(Certificates, ReloadWithoutDroppingABed) {
  Process& edge = StartLiveBed();
  Process& watch = ward_.StartWatch({"--certs", nurse_certs_});
  const int64_t claim = Bed().claim();
  const std::string old_serial = access::ListCertificates(site_.authority())->back().who.serial;

  site_.Issue({.name = "processor", .role = Role::kProcessor}, absl::Hours(30));
  site_.Issue({.name = "icu-1", .role = Role::kEdge, .bed = "icu/1"});
  ASSERT_TRUE(processor_.WaitForLine({"Took up certificate"}));
  ASSERT_TRUE(edge.WaitForLine({"Took up certificate"}));

  // A client that knows the old certificate to be revoked gets in only if the new one is served.
  site_.Revoke(old_serial, "nurse");
  EXPECT_TRUE(Eventually([&] {
    return ward_.Cli({"beds", "--certs", nurse_certs_}).exit_code == 0;
  }));
  const v1::Bed after = Bed();
  EXPECT_TRUE(after.connected());
  EXPECT_EQ(after.claim(), claim) << "the edge connected again";
  EXPECT_THAT(watch.err(), Not(HasSubstr("NOT CONNECTED")));
}

TEST_F(Certificates, RevocationEndsOpenCallsAndTheBedAlarms) {
  StartLiveBed();
  Process& staying = ward_.StartWatch({"--certs", nurse_certs_});
  Process& leaving =
      ward_.StartWatch({"--certs", site_.Issue({.name = "left", .role = Role::kViewer})});

  Revoke("left");
  EXPECT_TRUE(leaving.WaitForLine({"NOT CONNECTED", "been revoked"}));
  Revoke("icu-1");
  EXPECT_NE(WaitForAlarm(staying, "icu/1", "bed_offline"), "");
  EXPECT_THAT(leaving.out(), Not(HasSubstr("bed_offline")));
}

TEST_F(Certificates, NoPatientOrSecretInLogsOrMetrics) {
  const std::string password = "pw-8c1f0";
  const Ward::Site& second = ward_.processor(1);
  Process& processor =
      ward_.StartProcessor(1, {"--log-level", "debug", "--certs", site_.FolderOf("processor"),
                               "--database", ward_.database().url() + "?password=" + password});
  const auto cli = [&](Arguments arguments) {
    arguments.insert(arguments.end(), {"--certs", nurse_certs_, "--server", second.address});
    return ward_.Cli(arguments);
  };
  const Arguments admit = {"admit",        "--bed",        "icu/1",    "--patient-name",
                           "Quillfeather", "--patient-id", "MRN-77120"};
  ASSERT_EQ(cli(admit).exit_code, 0);
  EXPECT_EQ(cli(admit).exit_code, 1);

  Arguments source = ward_.Replay({{.seconds = 40, .spo2 = 70}});
  source.insert(source.end(), {"--log-level", "debug", "--processor", second.address});
  Process& edge = StartEdge("icu/1", source);
  ASSERT_EQ(edge.Wait(), 0);
  // Errors are where values tend to be quoted.
  ward_.database().Crash();
  ASSERT_EQ(cli({"discharge", "--bed", "icu/1"}).exit_code, 0);
  ASSERT_TRUE(Eventually([&] { return absl::StrContains(cli({"alarms"}).out, "system_fault"); }));

  const HttpResponse metrics = HttpGet(second.metrics_address, "/metrics");
  ASSERT_THAT(metrics.body, HasSubstr("certificate_expiry"));
  const std::string shown = metrics.body + processor.err() + processor.out() + edge.err() +
                            edge.out() + cli({"alarms"}).out;
  const std::string key =
      runtime::ReadFile(site_.FolderOf("processor") + "/key.pem")->substr(80, 12);
  for (const std::string& secret : Arguments{"Quillfeather", "MRN-77120", password, key}) {
    EXPECT_THAT(shown, Not(HasSubstr(secret)));
  }
}

// Each is given all that it needs but a way to prove who it is.
std::vector<Arguments> ProgramsWithoutSecurity(Ward& ward, const std::string& address) {
  Arguments edge = {Program("oxiward-edge"), "--bed", "icu/1",
                    "--processor",           address, "--state-dir",
                    ward.folder() / "edge"};
  for (const std::string& flag : ward.Replay({{.seconds = 5}})) edge.push_back(flag);
  return {edge,
          {Program("oxiward-processor"), "--listen", address, "--database", ward.database().url(),
           "--state-dir", ward.folder() / "processor"},
          {Program("oxiward"), "watch", "--server", address}};
}

TEST(ClosedByDefault, ProgramsRefuseToStartAndSayHowToGetCertificates) {
  Ward ward;
  for (const Arguments& program : ProgramsWithoutSecurity(ward, FreeAddress())) {
    const Outcome outcome = RunToEnd(program);
    EXPECT_EQ(outcome.exit_code, 1) << program[0];
    EXPECT_THAT(outcome.err, HasSubstr("oxiward certs issue"));
  }
}

TEST(ClosedByDefault, InsecureIsRefusedOffLoopback) {
  Ward ward;
  // Every interface of this machine, on a port that this test holds.
  for (Arguments program : ProgramsWithoutSecurity(ward, absl::StrCat("0.0.0.0:", FreePort()))) {
    program.emplace_back("--insecure");
    const Outcome outcome = RunToEnd(program);
    EXPECT_EQ(outcome.exit_code, 1) << program[0];
    EXPECT_THAT(outcome.err, HasSubstr("loopback only"));
  }
}

TEST(CertsCommand, MakesAWardThatWorksAndRevokesFromIt) {
  Ward ward;
  const std::string authority = ward.folder() / "ca";
  const auto certs = [&](Arguments arguments) {
    arguments.insert(arguments.begin(), {Program("oxiward"), "certs"});
    arguments.insert(arguments.end(), {"--ca", authority});
    return RunToEnd(arguments);
  };
  EXPECT_THAT(certs({"list"}).err, HasSubstr("oxiward certs init"));
  ASSERT_EQ(certs({"init"}).exit_code, 0);
  const std::string server = ward.folder() / "server";
  const std::string desk = ward.folder() / "desk";
  ASSERT_EQ(certs({"issue", "--role", "processor", "--out", server}).exit_code, 0);
  ASSERT_EQ(
      certs({"issue", "--role", "viewer", "--name", "=desk", "--units", "icu,4w", "--out", desk})
          .exit_code,
      0);

  ward.StartProcessor(0, {"--certs", server});
  EXPECT_EQ(ward.Cli({"beds", "--certs", desk}).exit_code, 0);
  EXPECT_THAT(ward.Cli({"beds"}).err, HasSubstr("cannot connect"));
  EXPECT_THAT(ward.Cli({"watch", "--units", "other", "--certs", desk}).err,
              HasSubstr("outside your units"));

  ASSERT_EQ(certs({"revoke", "=desk"}).exit_code, 0);
  EXPECT_THAT(certs({"list", "--csv"}).out,
              testing::ContainsRegex(",'=desk,viewer,,icu\\|4w,[-0-9]+,revoked"));
  std::filesystem::copy_file(authority + "/crl.pem", server + "/crl.pem",
                             std::filesystem::copy_options::overwrite_existing);
  EXPECT_TRUE(Eventually([&] {
    return absl::StrContains(ward.Cli({"beds", "--certs", desk}).err, "been revoked");
  }));
}

}  // namespace
}  // namespace oxiward::test
