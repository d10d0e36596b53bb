// Links: oxiward_recording

#include "libs/recording/reader.h"
#include "tests/fuzz/support.h"

namespace oxiward::fuzz {
namespace {

constexpr double kFullScale = 262143;

void Read(const std::string& path, std::optional<double> rate_hz,
          std::vector<std::string> columns) {
  const auto reader = recording::Reader::Open(
      path, {{{"red", 660}, {"ir", 905}}, kFullScale, rate_hz, std::move(columns)});
  if (!reader.ok()) return;
  Require(
      (*reader)->rate_hz() >= oximetry::kMinRateHz && (*reader)->rate_hz() <= oximetry::kMaxRateHz,
      "the rate is one that the pipeline takes");
  int64_t end = 0;
  for (oximetry::Samples run; (*reader)->Next(50, run).value_or(false); end = run.end_index()) {
    Require(end == 0 ? run.first_index == 0 : run.first_index >= end, "runs are in order from 0");
    Require(run.size() >= 1 && run.size() <= 50, "a run is of the length asked for");
    for (const oximetry::Samples::Channel& channel : run.channels) {
      Require(channel.values.size() == run.size(), "channels are of one length");
      for (const float value : channel.values) {
        Require(value >= 0 && value <= kFullScale, "values are within the scale");
      }
    }
  }
  (*reader)->Warnings();
}

}  // namespace
}  // namespace oxiward::fuzz

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string path = oxiward::fuzz::AsFile(data, size);
  oxiward::fuzz::Read(path, std::nullopt, {});
  if (size % 2 == 0) {
    oxiward::fuzz::Read(path, 25, {});
  } else {
    oxiward::fuzz::Read(path, std::nullopt, {"time", "red", "ir"});
  }
  return 0;
}
