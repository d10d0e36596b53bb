#ifndef OXIWARD_LIBS_SENSOR_TEST_RECORDS_H_
#define OXIWARD_LIBS_SENSOR_TEST_RECORDS_H_

#include <string>

#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>

#include "oxiward/v1/sensor.pb.h"

// For this folder's tests.
namespace oxiward::sensor {

inline constexpr char kTwoPieces[] = R"(
    {"up_to_r": 1.3, "beer_lambert": {"c1": 0.45, "c2": 3, "c3": 1, "c4": 0.7}},
    {"beer_lambert": {"c1": 0.50692, "c2": 2.6, "c3": 1, "c4": 0.5}})";

// With none of ParseRecord's checks.
template <typename Message = v1::SensorRecord>
Message FromJson(const std::string& json) {
  Message message;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(json, &message).ok()) << json;
  return message;
}

// `more` is further fields, each after a comma.
inline std::string ClipJson(const std::string& pieces, const std::string& more = "") {
  return R"({"model": "a-clip-for-tests", "full_scale": 262143, "channels": [
      {"name": "red", "wavelength_nm": 660}, {"name": "ir", "wavelength_nm": 905}],
      "calibration": {"pieces": [)" +
         pieces + "]}" + more + "}";
}

inline v1::SensorRecord Clip(const std::string& pieces, const std::string& more = "") {
  return FromJson(ClipJson(pieces, more));
}

}  // namespace oxiward::sensor

#endif  // OXIWARD_LIBS_SENSOR_TEST_RECORDS_H_
