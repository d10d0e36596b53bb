// oxiward-exporter between a real processor and python3-hl7's MLLP server.

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/client/station.h"
#include "tests/support/network.h"
#include "tests/support/ward.h"

namespace oxiward::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Exporter : public testing::Test {
 protected:
  // Each replaces the last one, on the same port or with the same state folder.
  void StartReceiver(const Arguments& more = {}) {
    Arguments command = {"/usr/bin/python3", SourcePath("tests/mllp_receiver.py"), port_};
    command.insert(command.end(), more.begin(), more.end());
    receiver_.emplace(command);
    ASSERT_TRUE(receiver_->WaitForLine({"listening"}));
  }
  void StartExporter(const Arguments& more = {}) {
    Arguments command = {Program("oxiward-exporter"),
                         "--insecure",
                         "--server=" + ward_.processor().address,
                         "--receiver=127.0.0.1:" + port_,
                         "--metrics=" + metrics_,
                         "--state-dir=" + state_dir_};
    command.insert(command.end(), more.begin(), more.end());
    exporter_.emplace(command);
    ASSERT_TRUE(exporter_->WaitForLine({"following"}));
  }

  // No edge streams, so the bed is offline 5 s later.
  void Admit(const std::string& bed, const std::string& patient_id, const std::string& name) {
    v1::AdmitRequest request;
    request.set_bed(bed);
    request.mutable_patient()->set_id(patient_id);
    request.mutable_patient()->set_name(name);
    ASSERT_TRUE(station_.Admit(request).ok());
  }

  // The quickest alarm that a test can raise. Returns its id.
  std::string RaiseFault(const std::string& source) {
    Report(source, source);
    return FaultSaying(source);
  }
  void ClearFault(const std::string& source) { Report(source, ""); }
  void Report(const std::string& source, const std::string& message) {
    v1::ReportFaultRequest request;
    request.set_source(source);
    request.set_message(message);
    ASSERT_TRUE(station_.ReportFault(request).ok());
  }
  // The id of the system fault whose message holds `text`, or "".
  std::string FaultSaying(const std::string& text) {
    const v1::ListBedsResponse now = station_.ListBeds({}).value();
    for (const v1::Alarm& alarm : now.system_alarms()) {
      if (absl::StrContains(alarm.message(), text)) return alarm.id();
    }
    return "";
  }
  bool FaultComes(const std::string& text) {
    return Eventually([&] { return !FaultSaying(text).empty(); });
  }
  bool ExportFaultEnds() {
    return Eventually([&] { return FaultSaying("hl7-export").empty(); });
  }

  bool Accepts(const std::string& alarm_id, int revision) {
    const std::string id = absl::StrCat(" id=", alarm_id, ".", revision, ";");
    return receiver_->WaitForLine({id, "answer=AA"}).has_value();
  }
  // The control ids that the receiver has had, of these alarms, in order.
  std::vector<std::string> Received(const std::vector<std::string>& alarm_ids) {
    std::vector<std::string> ids;
    for (const absl::string_view word : absl::StrSplit(receiver_->out(), absl::ByAnyChar("; "))) {
      for (const std::string& id : alarm_ids) {
        if (absl::StartsWith(word, "id=" + id)) ids.emplace_back(word.substr(3));
      }
    }
    return ids;
  }
  bool MetricShows(const std::string& line) {
    return Eventually([&] { return absl::StrContains(HttpGet(metrics_, "/metrics").body, line); });
  }

  Ward ward_;
  Process& processor_ = ward_.StartProcessor();
  const std::unique_ptr<access::Security> security_ =
      access::Security::Create({.insecure = true}).value();
  const client::Station station_ =
      client::Station::Dial(*security_, ward_.processor().address).value();
  const std::string port_ = std::to_string(FreePort());
  const std::string metrics_ = FreeAddress();
  const std::string state_dir_ = ward_.folder() / "exporter";
  std::optional<Process> receiver_;
  std::optional<Process> exporter_;
};

TEST_F(Exporter, SendsReadingsAndAlarmsWithNamesAsText) {
  const std::string name = "Zoë|^~\\& <b>";
  StartReceiver();
  StartExporter({"--reading-interval=1s", "--include-simulated"});
  Admit("icu/1", "7|7", name);
  Admit("icu/2", "real", "Real Person");
  ward_.StartEdge("icu/2", ward_.Replay({{60, 70, 90}}, 10));

  EXPECT_TRUE(receiver_->WaitForLine(
      {"R01", "processing=P;", "patient=7|7;", "name=" + name + ";", "bed=icu/1;", "spo2=NAV;"}));
  EXPECT_TRUE(receiver_->WaitForLine({"R40", "patient=7|7;", "MDC_EVT_COMM_LOST", "phase=start"}));
  EXPECT_TRUE(receiver_->WaitForLine({"processing=T;", "patient=;", "bed=SIMULATED-icu/2;",
                                      "MDC_EVT_DESAT", "state=active", "priority=PH"}));
  const auto has_numbers = [&] {
    return testing::Value(receiver_->out(), testing::ContainsRegex("spo2=(69|70).* pulse=(89|90)"));
  };
  EXPECT_TRUE(Eventually(has_numbers));
  EXPECT_THAT(exporter_->err() + HttpGet(metrics_, "/metrics").body, Not(HasSubstr("Zoë")));
  EXPECT_EQ(exporter_->Stop(), 0);
}

TEST_F(Exporter, AlarmsWaitInOrderForTheReceiverWhoseAbsenceIsAFault) {
  StartExporter();
  const std::string first = RaiseFault("first");
  const std::string second = RaiseFault("second");
  ClearFault("first");
  ASSERT_TRUE(FaultComes("the receiver does not answer"));
  exporter_->Kill();
  StartExporter();

  StartReceiver();
  ASSERT_TRUE(receiver_->WaitForLine({"parent=" + first + ".1;", "phase=end", "state=inactive"}));
  EXPECT_THAT(Received({first, second}),
              testing::ElementsAre(first + ".1", second + ".1", first + ".2"));
  EXPECT_TRUE(ExportFaultEnds());
}

TEST_F(Exporter, AMessageIsResentUntilItsOwnAcknowledgementComes) {
  StartReceiver({"--answer=other"});
  StartExporter({"--answer-timeout=1s"});
  const std::string id = RaiseFault("test");
  ASSERT_TRUE(Eventually([&] { return Received({id}).size() >= 2; }));
  StartReceiver();
  EXPECT_TRUE(Accepts(id, 1));
}

TEST_F(Exporter, MissesNoAlarmWhileItIsDownAndNamesThatAlarmsPatient) {
  const std::string before = RaiseFault("before");
  ClearFault("before");
  StartReceiver();
  StartExporter({"--most-silence=5s"});
  const std::string sent = RaiseFault("sent");
  ASSERT_TRUE(Accepts(sent, 1));
  ASSERT_TRUE(MetricShows("oxiward_exporter_queued_messages{type=\"alarm\"} 0"));
  exporter_->Kill();

  Process& watch = ward_.StartWatch();
  Admit("icu/1", "gone", "Went Home");
  const std::string missed = WaitForAlarm(watch, "icu/1", "bed_offline");
  v1::DischargeRequest discharge;
  discharge.set_bed("icu/1");
  ASSERT_TRUE(station_.Discharge(discharge).ok());
  Admit("icu/1", "next", "Came Later");
  EXPECT_TRUE(FaultComes("hl7-export"));

  StartExporter();
  EXPECT_TRUE(receiver_->WaitForLine({" id=" + missed + ".2;", "patient=gone;", "phase=end"}));
  EXPECT_TRUE(receiver_->WaitForLine({" id=" + missed + ".1;", "patient=gone;", "phase=start"}));
  EXPECT_THAT(Received({before, sent, missed}),
              testing::ElementsAre(sent + ".1", missed + ".1", missed + ".2"));
}

TEST_F(Exporter, AlarmsFlowWhileTheDatabaseHangsAndAreNotRepeatedAfterwards) {
  StartReceiver();
  ward_.database().Freeze();
  StartExporter();
  const std::string id = RaiseFault("test");
  ClearFault("test");
  EXPECT_TRUE(Accepts(id, 2));
  exporter_->Stop();

  const std::string missed = RaiseFault("missed");
  ClearFault("missed");
  ward_.database().Thaw();
  StartExporter();
  ASSERT_TRUE(Accepts(missed, 2));
  EXPECT_THAT(Received({id}), testing::ElementsAre(id + ".1", id + ".2"));
}

TEST_F(Exporter, ARejectedAlarmBlocksNoOtherAndIsSetAsideWithAFault) {
  const std::string refused = RaiseFault("refused");
  StartReceiver({"--answer=AE", "--matching= id=" + refused + ".1"});
  StartExporter({"--most-rejections=2"});
  const std::string later = RaiseFault("later");
  ClearFault("refused");
  ASSERT_TRUE(Accepts(later, 1));
  ASSERT_TRUE(Accepts(refused, 2));
  EXPECT_THAT(Received({refused}),
              testing::ElementsAre(refused + ".1", refused + ".1", refused + ".2"));

  EXPECT_TRUE(FaultComes("set aside"));
  EXPECT_TRUE(MetricShows("oxiward_exporter_dropped_total{reason=\"rejected\",type=\"alarm\"} 1"));
  ASSERT_TRUE(std::filesystem::remove(state_dir_ + "/rejected/" + refused + ".1.hl7"));
  EXPECT_TRUE(ExportFaultEnds());
}

TEST_F(Exporter, AMessageThatMakesTheReceiverHangUpBlocksNoOther) {
  const std::string poison = RaiseFault("poison");
  StartReceiver({"--answer=close", "--matching=" + poison});
  StartExporter({"--answer-timeout=1s"});
  EXPECT_TRUE(Accepts(RaiseFault("later"), 1));
  StartReceiver();
  EXPECT_TRUE(Accepts(poison, 1));
}

TEST_F(Exporter, OverTlsItSendsOnlyToTheReceiverThatItsAuthorityNames) {
  const std::string ca = ward_.folder() / "ca";
  const auto issue = [&](const std::string& name, const std::string& hosts) {
    const Outcome outcome =
        RunToEnd({Program("oxiward"), "certs", "issue", "--ca", ca, "--role", "gateway", "--name",
                  name, "--hosts", hosts, "--out", ward_.folder() / name});
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return ward_.folder() / name;
  };
  ASSERT_EQ(RunToEnd({Program("oxiward"), "certs", "init", "--ca", ca}).exit_code, 0);
  const std::string own = issue("own", "localhost");
  StartReceiver({"--certs", issue("impostor", "elsewhere.invalid")});
  StartExporter({"--receiver-ca", own + "/ca.pem", "--receiver-cert", own + "/cert.pem",
                 "--receiver-key", own + "/key.pem"});
  const std::string id = RaiseFault("test");
  EXPECT_TRUE(exporter_->WaitForLine({"its certificate is refused", "mismatch"}));
  EXPECT_THAT(Received({id}), testing::IsEmpty());

  StartReceiver({"--certs", issue("hospital", "127.0.0.1")});
  EXPECT_TRUE(Accepts(id, 1));
  ClearFault("test");
  EXPECT_TRUE(Accepts(id, 2));
}

TEST(ExporterFlags, BadOnesAreRefusedWithTheirRemedy) {
  const TempDir folder;
  const std::vector<std::pair<Arguments, std::string>> cases = {
      {{}, "certs"},
      {{"--insecure", "--sending-facility=a|b"}, "--sending-facility is one HL7 field"},
      {{"--insecure", "--reading-interval=0.1s"}, "from 1s to 24h"},
      {{"--insecure", "--receiver-key=key.pem"}, "together"},
      {{"--insecure", "--receiver-ca", folder.Write("ca.pem", "text")}, "as a PEM file"},
  };
  for (const auto& [more, remedy] : cases) {
    Arguments command = {Program("oxiward-exporter"), "--server=" + FreeAddress(),
                         "--receiver=" + FreeAddress(), "--state-dir=" + folder / "state"};
    command.insert(command.end(), more.begin(), more.end());
    const Outcome outcome = RunToEnd(command);
    EXPECT_GT(outcome.exit_code, 0);
    EXPECT_THAT(outcome.err, HasSubstr(remedy));
  }
}

}  // namespace
}  // namespace oxiward::test
