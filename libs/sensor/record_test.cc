#include "libs/sensor/record.h"

#include <gmock/gmock.h>

#include "libs/sensor/catalogue.h"
#include "libs/sensor/files.h"
#include "libs/sensor/test_records.h"
#include "tests/support/status_matchers.h"

namespace oxiward::sensor {
namespace {

using test::IsRefusal;

const std::filesystem::path& ShippedFolder() {
  static const std::filesystem::path folder = OXIWARD_SENSORS_DIR;
  return folder;
}

v1::SensorModel ShippedModel(const char* name) {
  return *FindModel(LoadCatalogue(ShippedFolder() / "example.catalogue.json").value(), name);
}

v1::SensorRecord WithOffBox(v1::SensorRecord record, uint32_t normalize_by_nm, uint32_t nm) {
  record.mutable_probe_spaces()->set_normalize_by_nm(normalize_by_nm);
  v1::ProbeSpaces::Range& range = *record.mutable_probe_spaces()->add_off()->add_ranges();
  range.set_wavelength_nm(nm);
  range.set_min(0.9);
  range.set_max(1.1);
  return record;
}

v1::SensorRecord ThreeWavelengths() {
  v1::SensorRecord record = Clip(kTwoPieces);
  record.add_channels()->set_name("amber");
  record.mutable_channels(2)->set_wavelength_nm(610);
  return record;
}

TEST(Record, BecomesThePipelinesSensor) {
  v1::SensorRecord record = WithOffBox(ThreeWavelengths(), 905, 610);
  record.mutable_channels()->SwapElements(0, 2);
  record.mutable_gain_corner()->set_gain(4);
  const oximetry::Sensor sensor = Prepare(record).value().sensor;
  EXPECT_EQ(sensor.red, 2);
  EXPECT_EQ(sensor.ir, 1);
  EXPECT_EQ(sensor.spaces->normalize_by, 1);
  EXPECT_EQ(sensor.spaces->off[0][0].channel, 0);
  EXPECT_EQ(sensor.gain_corner->gain, 4);
  EXPECT_NEAR(sensor.spo2_from_r(1), 80.70, 0.005);
}

TEST(Record, RedAndIrAloneMayNeverDeclareProbeOff) {
  EXPECT_THAT(Prepare(WithOffBox(Clip(kTwoPieces), 905, 660)), IsRefusal("three or more"));
  EXPECT_THAT(Prepare(WithOffBox(ThreeWavelengths(), 905, 660)), IsRefusal("red and IR alone"));
}

TEST(Record, MalformedOneIsRefusedByField) {
  const auto changed = [](const std::function<void(v1::SensorRecord&)>& change) {
    v1::SensorRecord record = Clip(kTwoPieces);
    change(record);
    return Prepare(record).status();
  };
  using R = v1::SensorRecord;
  EXPECT_THAT(changed([](R& r) { r.mutable_channels(0)->set_name("x"); }), IsRefusal("\"red\""));
  EXPECT_THAT(changed([](R& r) { r.add_channels()->set_name("IR"); }), IsRefusal("two channels"));
  EXPECT_THAT(changed([](R& r) { r.mutable_channels(0)->set_wavelength_nm(940); }),
              IsRefusal("swapped"));
  EXPECT_THAT(changed([](R& r) { r.clear_full_scale(); }), IsRefusal("full_scale"));
  EXPECT_THAT(changed([](R& r) { r.set_full_scale(NAN); }), IsRefusal("full_scale"));
  EXPECT_THAT(changed([](R& r) { r.set_model("a\nb"); }), IsRefusal("model"));
  EXPECT_THAT(changed([](R& r) { r.set_note(std::string(1025, 'n')); }), IsRefusal("note"));
  EXPECT_THAT(changed([](R& r) {
                while (r.channels_size() < 17) r.add_channels();
              }),
              IsRefusal("limit is 16"));
  EXPECT_THAT(Prepare(WithOffBox(ThreeWavelengths(), 905, 611)), IsRefusal("611 nm"));
}

TEST(Record, NoCurveStreamsWithoutSpo2AndNeverADefault) {
  for (const char* pieces : {"", R"({"up_to_r": 1, "linear": {"intercept": 110, "slope": -25}})"}) {
    const Prepared prepared = Prepare(Clip(pieces)).value();
    EXPECT_FALSE(prepared.sensor.spo2_from_r);
    EXPECT_THAT(prepared.no_curve, IsRefusal("no usable curve"));
  }
}

TEST(Record, ExpiresAtItsExpiry) {
  const v1::SensorRecord record = Clip(kTwoPieces, R"(, "expiry": "1970-01-02T00:00:00Z")");
  EXPECT_FALSE(IsExpired(record, absl::FromUnixSeconds(86399)));
  EXPECT_TRUE(IsExpired(record, absl::FromUnixSeconds(86400)));
  EXPECT_FALSE(IsExpired(Clip(kTwoPieces), absl::InfiniteFuture()));
}

TEST(Record, ShippedOnesAreWhole) {
  const Prepared max =
      Prepare(LoadRecord(ShippedFolder() / "max30102.sensor.json").value()).value();
  EXPECT_NEAR(max.sensor.spo2_from_r(1), 79.626, 0.001);
  EXPECT_THAT(max.record.note(), testing::HasSubstr("Not calibrated"));
  EXPECT_TRUE(Prepare(LoadRecord(ShippedFolder() / "example.sensor.json").value())->no_curve.ok());
}

TEST(Catalogue, ResistorPicksItsBin) {
  const v1::SensorModel entry = ShippedModel("example-resistor-clip");
  v1::SensorRecord record;
  record.set_coding_resistor_ohms(7499);
  EXPECT_NEAR(Prepare(record, &entry).value().sensor.spo2_from_r(2), 49.8, 1e-9);
  record.set_coding_resistor_ohms(7500);
  EXPECT_NEAR(Prepare(record, &entry).value().sensor.spo2_from_r(2), 46.8, 1e-9);
}

TEST(Catalogue, ResistorInNoBinGetsNoCurveEvenIfTheModelHasADefault) {
  v1::SensorModel entry = ShippedModel("example-resistor-clip");
  *entry.mutable_defaults()->mutable_calibration() = Clip(kTwoPieces).calibration();
  const Prepared prepared = Prepare(FromJson(R"({"coding_resistor_ohms": 8000})"), &entry).value();
  EXPECT_FALSE(prepared.sensor.spo2_from_r);
  EXPECT_THAT(prepared.no_curve, IsRefusal("8000 ohms"));
}

TEST(Catalogue, SuppliesTheBreakpointAndThePieceThatARecordLacks) {
  v1::SensorModel entry;
  *entry.mutable_defaults() = Clip(R"({"up_to_r": 1, "spline": {"spo2": [100, 95]}},
                                      {"linear": {"intercept": 115, "slope": -30}})");
  const std::string upper = R"("linear": {"intercept": 105, "slope": -20})";
  const auto at = [&](const std::string& pieces, double r) {
    return Prepare(Clip(pieces), &entry).value().sensor.spo2_from_r(r);
  };
  EXPECT_EQ(at("{" + upper + "}, {}", 0.5), 95);
  EXPECT_EQ(at("{" + upper + "}, {}", 2), 55);
  EXPECT_EQ(at(R"({"down_to_spo2": 85, )" + upper + "}", 2), 55);
  EXPECT_EQ(at("{" + upper + R"(}, {"linear": {"intercept": 125, "slope": -40}})", 2), 45);
  EXPECT_EQ(at("{" + upper + "}", 2), 65) << "a whole curve is the record's own";
}

TEST(Catalogue, EntryMayKeepAPlaceForTheSensorsOneCoefficientSet) {
  const v1::SensorModel entry = ShippedModel("example-wrap");
  const Prepared prepared =
      Prepare(Clip(R"({"beer_lambert": {"c1": 0.5, "c2": 3.2, "c3": 1.2, "c4": 0.7}})"), &entry)
          .value();
  EXPECT_NEAR(prepared.sensor.spo2_from_r(2), 49.8, 1e-9);
  EXPECT_EQ(prepared.record.site(), v1::SensorRecord::FOOT);
}

TEST(Catalogue, PiecesThatDoNotMeetGiveNoCurve) {
  const v1::SensorModel entry = ShippedModel("example-wrap");
  const Prepared prepared =
      Prepare(Clip(R"({"linear": {"intercept": 110, "slope": -25}})"), &entry).value();
  EXPECT_FALSE(prepared.sensor.spo2_from_r);
  EXPECT_THAT(prepared.no_curve, IsRefusal("piece 2 jumps"));
}

TEST(Catalogue, SpacesReachOnlySensorsWithTheirWavelengths) {
  v1::SensorModel entry;
  *entry.mutable_defaults() = WithOffBox(ThreeWavelengths(), 905, 610);
  EXPECT_TRUE(Prepare(ThreeWavelengths(), &entry).value().sensor.spaces);
  EXPECT_FALSE(Prepare(Clip(kTwoPieces), &entry).value().sensor.spaces);
}

TEST(Catalogue, BadEntryIsRefusedByModelAndBin) {
  v1::SensorModel entry = ShippedModel("example-resistor-clip");
  v1::SensorCatalogue catalogue;
  *catalogue.add_models() = entry;
  *catalogue.add_models() = entry;
  EXPECT_THAT(Validate(catalogue), IsRefusal("two entries"));
  entry.mutable_resistor_bins(1)->set_min_ohms(7499);
  EXPECT_THAT(Validate(entry),
              IsRefusal("example-resistor-clip\": resistor bin 2: overlaps bin 1"));
  entry.mutable_resistor_bins(0)->clear_calibration();
  EXPECT_THAT(Validate(entry), IsRefusal("bin 1: there is no calibration"));
}

}  // namespace
}  // namespace oxiward::sensor
