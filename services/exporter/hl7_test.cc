#include "services/exporter/hl7.h"

#include <algorithm>
#include <random>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "services/exporter/mllp.h"
#include "services/exporter/pcd.h"

namespace oxiward::exporter {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

Subject Ada() {
  Subject subject = {"icu/3"};
  subject.patient.set_id("42");
  subject.patient.set_name("Ada");
  return subject;
}

v1::Alarm LowSpo2() {
  v1::Alarm alarm;
  alarm.set_id("a");
  alarm.set_revision(1);
  alarm.set_kind(v1::ALARM_KIND_SPO2_LOW);
  alarm.set_state(v1::ALARM_STATE_RAISED);
  alarm.set_priority(v1::ALARM_PRIORITY_MEDIUM);
  alarm.set_message("Low");
  alarm.set_value(86.4F);
  alarm.set_limit(88);
  return alarm;
}

TEST(Hl7, DelimitersAndLineEndsAreEscaped) {
  EXPECT_EQ(Escape("a|^~\\&\r\n\x1C\x0Bé"), R"(a\F\\S\\R\\E\\T\\X0D\\X0A\\X1C\\X0B\é)");
  EXPECT_EQ(Escape("\"\""), R"(\X22\\X22\)");
}

TEST(Hl7, NoTextChangesTheShapeOfAMessage) {
  const auto shape = [](const std::string& text) {
    Subject subject = Ada();
    subject.patient.set_id(text);
    subject.patient.set_name(text);
    v1::Alarm alarm = LowSpo2();
    alarm.set_message(text);
    std::string message = AlarmMessage({}, subject, alarm, nullptr, absl::UnixEpoch()).text;
    std::erase_if(message, [](char c) { return std::string_view("|^~&\r\n\x0B\x1C").find(c) > 7; });
    return message;
  };
  std::mt19937 random(1);
  for (int i = 0; i < 200; ++i) {
    std::string text(1 + random() % 40, ' ');
    for (char& c : text) c = static_cast<char>(random() % 128);
    ASSERT_EQ(shape(text), shape("plain"));
  }
}

TEST(Hl7, AcknowledgementsAreReadWithAnyDelimiterAndLineEnd) {
  EXPECT_TRUE(ParseAcknowledgement("MSH|^~\\&|x\rMSA|AA|a.1|fine\r").value().accepted());
  EXPECT_EQ(ParseAcknowledgement("MSH#^~\\&#x\r\nMSA#CA#a.1\r\n").value().control_id, "a.1");
  EXPECT_FALSE(ParseAcknowledgement("MSA|AR").value().accepted());
  for (const char* reply : {"", "MSA", "MSA|", "MSA|OK|a.1", "MSH|MSA|AA|a.1"}) {
    EXPECT_FALSE(ParseAcknowledgement(reply)) << reply;
  }
}

TEST(Mllp, FramesAreTakenWholeAndOneAtATime) {
  std::string received = "noise\x0Bone\x1C\r\x0Btwo\x1C";
  EXPECT_EQ(TakeFrame(received), "one");
  EXPECT_EQ(TakeFrame(received), std::nullopt);
  received += '\r';
  EXPECT_EQ(TakeFrame(received), "two");
  EXPECT_EQ(received, "");
}

TEST(Pcd, AnAlarmHasItsSevenObservations) {
  EXPECT_EQ(
      AlarmMessage({}, Ada(), LowSpo2(), nullptr, absl::FromUnixSeconds(61)).text,
      "MSH|^~\\&|Oxiward||||19700101000101+0000||ORU^R40^ORU_R40|a.1|P|2.6|||AL|NE||UNICODE UTF-8"
      "|||IHE_PCD_ACM_001^IHE PCD^1.3.6.1.4.1.19376.1.6.1.4.1^ISO\r"
      "PID|1||42^^^^PI||Ada\r"
      "PV1|1|I|icu^^3\r"
      "OBR|1||a.1^Oxiward|196616^MDC_EVT_ALARM^MDC|||19700101000000+0000\r"
      "OBX|1|ST|196672^MDC_EVT_LO_LT_LIM^MDC|1.1.1.1.1|Low||||||R|||19700101000000+0000\r"
      "OBX|2|NM|150456^MDC_PULS_OXIM_SAT_O2^MDC|1.1.1.1.2|86.4|262688^MDC_DIM_PERCENT^MDC|>88|L|||R"
      "|||19700101000000+0000\r"
      "OBX|3|ST|68481^MDC_ATTR_EVENT_PHASE^MDC|1.1.1.1.3|start||||||R|||19700101000000+0000\r"
      "OBX|4|ST|68482^MDC_ATTR_ALARM_STATE^MDC|1.1.1.1.4|active||||||R|||19700101000000+0000\r"
      "OBX|5|ST|68483^MDC_ATTR_ALARM_INACTIVATION_STATE^MDC|1.1.1.1.5|enabled||||||R"
      "|||19700101000000+0000\r"
      "OBX|6|ST|68484^MDC_ATTR_ALARM_PRIORITY^MDC|1.1.1.1.6|PM||||||R|||19700101000000+0000\r"
      "OBX|7|ST|68485^MDC_ATTR_ALERT_TYPE^MDC|1.1.1.1.7|SP||||||R|||19700101000000+0000\r");
}

TEST(Pcd, ATechnicalAlarmHasItsEventAsTheValue) {
  v1::Alarm alarm = LowSpo2();
  alarm.set_kind(v1::ALARM_KIND_PROBE_OFF);
  alarm.set_technical(true);
  const std::string text = AlarmMessage({}, Ada(), alarm, nullptr, absl::UnixEpoch()).text;
  EXPECT_THAT(text, HasSubstr("OBX|1|CWE|196616^MDC_EVT_ALARM^MDC|1.0.0.0.1|"
                              "196920^MDC_EVT_SENSOR_PROB^MDC^^^^^^Low|"));
  EXPECT_THAT(text, HasSubstr("OBX|2|ST|68480^MDC_ATTR_ALERT_SOURCE^MDC|1.0.0.0.2|"));
  EXPECT_THAT(text, HasSubstr("|1.0.0.0.7|ST|"));
}

TEST(Pcd, AWithheldNumberIsUnavailableEvenIfItIsPresent) {
  v1::Reading reading;
  reading.set_status(v1::READING_STATUS_OK);
  reading.set_spo2(96.3F);
  const auto text = [&] { return ReadingMessage({}, Ada(), reading, absl::UnixEpoch()).text; };
  EXPECT_THAT(text(), HasSubstr("|1.1.1.1|96.3|262688^MDC_DIM_PERCENT^MDC|||||R|||1970"));
  EXPECT_THAT(text(),
              EndsWith("|1.1.1.3||262688^MDC_DIM_PERCENT^MDC||NAV|||X|||19700101000000+0000\r"));
  reading.set_status(v1::READING_STATUS_PROBE_OFF);
  EXPECT_THAT(text(), HasSubstr("|1.1.1.1||262688^MDC_DIM_PERCENT^MDC||NAV|||X|"));
}

TEST(Pcd, SimulatedDataNamesNoPatientAndNoRealBed) {
  Subject subject = Ada();
  subject.simulated = true;
  const std::string text = ReadingMessage({}, subject, std::nullopt, absl::UnixEpoch()).text;
  EXPECT_THAT(text, HasSubstr("|T|2.6|"));
  EXPECT_THAT(text, HasSubstr("\rPID|1||||SIMULATED\rPV1|1|I|SIMULATED-icu^^3\r"));
  EXPECT_THAT(text, Not(HasSubstr("Ada")));
}

}  // namespace
}  // namespace oxiward::exporter
