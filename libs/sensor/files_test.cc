#include "libs/sensor/files.h"

#include <random>

#include <absl/strings/escaping.h>
#include <absl/strings/str_replace.h>
#include <gmock/gmock.h>

#include "libs/sensor/calibration.h"
#include "libs/sensor/eeprom.h"
#include "libs/sensor/test_records.h"
#include "tests/support/status_matchers.h"

namespace oxiward::sensor {
namespace {

using test::IsRefusal;

TEST(RecordFile, LoadsAsWindowsSavesIt) {
  const std::string latin1 =
      absl::StrReplaceAll(ClipJson(kTwoPieces, ", \"maker\": \"M\xFCller\""), {{"\n", "\r\n"}});
  std::string little = "\xFF\xFE", big = "\xFE\xFF";
  for (const char c : latin1) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  const std::string utf8 = absl::StrReplaceAll(latin1, {{"\xFC", "ü"}});
  for (const std::string& bytes :
       {latin1, little, little.substr(2), big, "\xEF\xBB\xBF" + utf8, "// a \"comment\n" + utf8}) {
    EXPECT_EQ(ToJson(ParseRecord(bytes).value()), ToJson(FromJson(utf8)));
  }
}

TEST(RecordFile, RefusalNamesTheCause) {
  EXPECT_THAT(ParseRecord(""), IsRefusal("empty"));
  EXPECT_THAT(ParseRecord("time,red,ir"), IsRefusal("not a sensor record"));
  EXPECT_THAT(ParseRecord(R"({"calibraton": {}})"), IsRefusal("calibraton"));
  EXPECT_THAT(ParseRecord(ClipJson(R"({"linear": {"slope": NaN}})")), IsRefusal("piece 1 holds"));
  EXPECT_THAT(LoadRecord("/no/such.json"), IsRefusal("/no/such.json"));
  EXPECT_THAT(LoadRecord("/dev/zero"), IsRefusal("over the limit"));
}

TEST(Eeprom, TwoPiecesOfFullPrecisionFitIn128Bytes) {
  const v1::SensorRecord record = Clip(R"(
      {"up_to_r": 1.30000123456789, "beer_lambert": {"c1": 0.45123456789, "c2": 3.00123456789,
                                                     "c3": 1.00123456789, "c4": 0.70123456789}},
      {"beer_lambert": {"c1": 0.50692123456789, "c2": 2.60123456789, "c3": 1.00123456789,
                        "c4": 0.50123456789}})",
                                       R"(, "serial_number": "SN-012345")");
  const std::string image = PackEeprom(record).value();
  EXPECT_LE(image.size(), 128);
  const oximetry::Curve back = ToCurve(ParseRecord(image).value().calibration()).value();
  for (const double r : {0.6, 1.0, 2.0})
    EXPECT_NEAR(back(r), (*ToCurve(record.calibration()))(r), 1e-4);
}

// Images live in sensors for years, so this one must always load.
TEST(Eeprom, Version1NeverChanges) {
  const v1::SensorRecord record = FromJson(R"({"model": "m", "full_scale": 4095,
      "calibration": {"pieces": [{"linear": {"intercept": 110, "slope": -25.5}}]}})");
  const std::string image =
      absl::HexStringToBytes("4f5801150001016d03fe3f0004010401160202fd03010000000098d46b60");
  EXPECT_EQ(absl::BytesToHexString(PackEeprom(record).value()), absl::BytesToHexString(image));
  EXPECT_EQ(ToJson(UnpackEeprom(image).value()), ToJson(record));
}

TEST(Eeprom, AnyRecordComesBackAsItWas) {
  std::mt19937 random(2);
  for (int round = 0; round < 100; ++round) {
    v1::SensorRecord record = Clip(R"({"down_to_spo2": 85, "spline": {"r": [0.4, 0.6, 1.2],
        "highest_spo2": 100, "lowest_spo2": 0, "interpolation": "LINEAR"}}, {})");
    const auto any = [&] { return std::uniform_real_distribution(0.0, 1e6)(random); };
    record.set_full_scale(any());
    record.set_coding_resistor_ohms(std::ldexp(any(), -static_cast<int>(random() % 900)));
    record.mutable_gain_corner()->set_slope(any());
    record.mutable_expiry()->set_seconds(static_cast<int64_t>(random()) * 50);
    record.set_site(static_cast<v1::SensorRecord::Site>(random() % 5));
    record.set_disposable(round % 2 == 0);
    record.set_note(std::string(random() % 300, 'n') + "é");
    const std::string dump = PackEeprom(record).value() + std::string(random() % 9, '\xFF');
    ASSERT_EQ(ParseRecord(dump).value().SerializeAsString(), record.SerializeAsString());
    ASSERT_EQ(ParseRecord(ToJson(record)).value().SerializeAsString(), record.SerializeAsString());
  }
}

TEST(Eeprom, EveryFlippedBitAndEveryCutIsRefused) {
  const std::string image = PackEeprom(Clip(kTwoPieces)).value();
  for (size_t bit = 0; bit < 8 * image.size(); ++bit) {
    std::string damaged = image + std::string(300, '\xFF');
    damaged[bit / 8] ^= static_cast<char>(1 << (bit % 8));
    ASSERT_FALSE(ParseRecord(damaged).ok()) << bit;
    ASSERT_FALSE(ParseRecord(image.substr(0, bit / 8)).ok()) << bit;
  }
  EXPECT_THAT(ParseRecord(std::string(128, '\xFF')), IsRefusal("blank"));
}

}  // namespace
}  // namespace oxiward::sensor
