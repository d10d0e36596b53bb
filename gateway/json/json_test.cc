#include "gateway/testing/json.h"

#include <random>

#include <gmock/gmock.h>

#include "gateway/json/from_proto.h"
#include "gateway/json/to_proto.h"
#include "libs/oximetry/reading.h"
#include "libs/runtime/status.h"
#include "oxiward/v1/station.pb.h"

namespace oxiward::gateway {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

template <typename Message>
std::string Refusal(const std::string& json) {
  Message message;
  return runtime::Message(FromJson(json, message));
}

TEST(JsonTest, ABedHasItsNumbersAtTheTopWithoutFloatNoise) {
  v1::Bed bed;
  bed.set_claim(9007199254740993);
  bed.mutable_reading()->set_status(v1::READING_STATUS_OK);
  bed.mutable_reading()->set_spo2(97.3F);
  bed.mutable_reading()->set_pulse_rate(61.1F);
  bed.mutable_reading()->mutable_time()->set_seconds(86400);
  const std::string json = ToJson(bed);
  EXPECT_THAT(json, HasSubstr(R"("alarms":[],"spo2":97.3,"pulse_rate":61.1,"status":"ok"})"));
  EXPECT_THAT(json, HasSubstr(R"("time":"1970-01-02T00:00:00Z")"));
  EXPECT_THAT(json, HasSubstr(R"("claim":"9007199254740993")"));
}

TEST(JsonTest, AWithheldNumberIsAbsentAndComesWithAdvice) {
  v1::Bed bed;
  bed.mutable_reading()->set_status(v1::READING_STATUS_PROBE_OFF);
  bed.mutable_reading()->set_reason(v1::REASON_NO_LIGHT);
  const test::Json json = test::Json::Parse(ToJson(bed));
  EXPECT_EQ(json["status"].text(), "probe_off");
  EXPECT_FALSE(json["spo2"].present());
  EXPECT_FALSE(json["reading"]["pulse_rate"].present());
  EXPECT_EQ(json["reading"]["advice"].text(), oximetry::Advice(oximetry::Reason::kNoLight));
}

TEST(JsonTest, AnyTextAndAnyFloatSurviveTheRoundTrip) {
  std::mt19937 random(1);
  const std::vector<std::string> pieces = {"\"", "\\", "<script>", "\n", "{[", "é", "😀", "'"};
  for (int round = 0; round < 200; ++round) {
    v1::AdmitRequest admit;
    for (int i = 0; i < 20; ++i) *admit.mutable_patient()->mutable_name() += pieces[random() % 8];
    v1::AdmitRequest admit_back;
    ASSERT_TRUE(FromJson(ToJson(admit), admit_back).ok()) << ToJson(admit);
    EXPECT_EQ(admit_back.patient().name(), admit.patient().name());

    v1::Settings settings;
    settings.set_normal_floor(std::uniform_real_distribution<float>(-300, 300)(random));
    v1::Settings settings_back;
    ASSERT_TRUE(FromJson(ToJson(settings), settings_back).ok());
    EXPECT_EQ(settings_back.SerializeAsString(), settings.SerializeAsString());
  }
}

TEST(JsonTest, BadInputIsRefusedByTheNameOfItsField) {
  EXPECT_THAT(Refusal<v1::Settings>(R"({"spo2_limit": 90})"), HasSubstr("spo2_limit"));
  EXPECT_EQ(Refusal<v1::Settings>(R"({"spo2_low_limit": "90"})"),
            "spo2_low_limit must be a number");
  EXPECT_EQ(Refusal<v1::Settings>(R"({"spo2_low_limit": 1e39})"),
            "spo2_low_limit must be a number");
  EXPECT_THAT(Refusal<v1::Settings>(R"({"averaging_s": 2.5})"), HasSubstr("a whole number"));
  EXPECT_THAT(Refusal<v1::Settings>(R"({"averaging_s": -1})"), HasSubstr("a whole number"));
  EXPECT_EQ(Refusal<v1::Settings>(R"({"profile": "child"})"),
            "profile must be one of adult, paediatric, neonatal");
  EXPECT_THAT(Refusal<v1::Piece>(R"({"linear": {}, "spline": {}})"), HasSubstr("the only formula"));
  for (const char* bad : {"", "[]", "7", "{", "{\"a\": \"\xff\"}", "{} {}"}) {
    EXPECT_THAT(Refusal<v1::Settings>(bad), HasSubstr("JSON object")) << bad;
  }
}

TEST(JsonTest, TakesASensorFileAsSavedOnWindows) {
  v1::SensorRecord record;
  ASSERT_TRUE(FromJson("\xEF\xBB\xBF{\"site\": \"EAR\",\r\n\"fullScale\": 7}\r\n", record).ok());
  EXPECT_EQ(record.site(), v1::SensorRecord::EAR);
  EXPECT_EQ(record.full_scale(), 7);
}

TEST(JsonTest, AnErrorNeverQuotesTheBody) {
  EXPECT_THAT(Refusal<v1::AdmitRequest>(R"({"patient": {"name": Ada}})"), Not(HasSubstr("Ada")));
}

TEST(JsonTest, RefusesOneLevelPastTheLimit) {
  const auto nested = [](int depth) {
    return R"({"a":)" + std::string(depth - 1, '[') + std::string(depth - 1, ']') + "}";
  };
  EXPECT_TRUE(ParseJsonObject(nested(kMaxJsonDepth)).ok());
  EXPECT_THAT(runtime::Message(ParseJsonObject(nested(kMaxJsonDepth + 1)).status()),
              HasSubstr("nested"));
}

TEST(JsonTest, ParametersTakeTheTypeOfTheirField) {
  v1::Period period;
  EXPECT_TRUE(SetFromText("stay_id", "123", period).ok());
  EXPECT_TRUE(SetFromText("last_s", "1.5", period).ok());
  EXPECT_TRUE(SetFromText("end", "1970-01-01T02:00:00+01:00", period).ok());
  EXPECT_EQ(ToJson(period),
            R"({"bed":"","stay_id":"123","end":"1970-01-01T01:00:00Z","last_s":1.5})");
  EXPECT_FALSE(SetFromText("last_s", "nan", period).ok());
  EXPECT_FALSE(SetFromText("end", "1970-01-01T02:00:00", period).ok());
  EXPECT_FALSE(SetFromText("stay_id", "\xff", period).ok());
}

}  // namespace
}  // namespace oxiward::gateway
