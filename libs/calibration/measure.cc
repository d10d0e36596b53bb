#include "libs/calibration/measure.h"

#include <algorithm>
#include <utility>

#include "libs/oximetry/pipeline.h"
#include "libs/recording/reader.h"
#include "libs/runtime/status.h"

namespace oxiward::calibration {

absl::StatusOr<Measured> Measure(
    const std::filesystem::path& path, const recording::ReadOptions& options,
    oximetry::Sensor sensor,
    const std::function<void(const oximetry::Reading&, const oximetry::Evidence&)>& take) {
  // With no curve at all, the pipeline would call every second a fault. This is the textbook's.
  sensor.spo2_from_r = [](double r) { return std::clamp(110 - 25 * r, 0.0, 100.0); };
  sensor.spaces.reset();
  ASSIGN_OR_RETURN(const auto reader, recording::Reader::Open(path, options));
  ASSIGN_OR_RETURN(oximetry::Pipeline pipeline,
                   oximetry::Pipeline::Create(std::move(sensor), reader->rate_hz(),
                                              {.averaging_s = kMeasureAveragingS}));
  constexpr size_t kRunSamples = 512;
  oximetry::Samples samples;
  double length_s = 0;
  while (true) {
    ASSIGN_OR_RETURN(const bool more, reader->Next(kRunSamples, samples));
    if (!more) {
      return Measured{reader->start_s(), reader->rate_hz(), length_s, reader->time_style(),
                      reader->Warnings()};
    }
    length_s = static_cast<double>(samples.first_index + static_cast<int64_t>(samples.size())) /
               reader->rate_hz();
    std::vector<oximetry::Reading> readings;
    std::vector<oximetry::Evidence> evidence;
    pipeline.Push(samples, readings, evidence);
    for (size_t i = 0; i < readings.size(); ++i) take(readings[i], evidence[i]);
  }
}

}  // namespace oxiward::calibration
