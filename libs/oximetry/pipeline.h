#ifndef OXIWARD_LIBS_OXIMETRY_PIPELINE_H_
#define OXIWARD_LIBS_OXIMETRY_PIPELINE_H_

#include <memory>
#include <span>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/oximetry/evidence.h"
#include "libs/oximetry/options.h"
#include "libs/oximetry/reading.h"
#include "libs/oximetry/samples.h"
#include "libs/oximetry/sensor.h"

namespace oxiward::oximetry {

// The rate that the pipeline works at, and that of its pleth wave.
inline constexpr double kWorkingRateHz = 62.5;

// Turns one sensor's samples into a reading for each second.
//
// It is causal and deterministic: the same samples give the same readings, however they are cut
// into runs. It allocates nothing once running. Not thread-safe.
class Pipeline {
 public:
  // Refuses a rate outside kMinRateHz to kMaxRateHz, and a sensor or options that make no sense.
  static absl::StatusOr<Pipeline> Create(Sensor sensor, double rate_hz, const Options& options);

  Pipeline(Pipeline&&) noexcept;
  Pipeline& operator=(Pipeline&&) noexcept;
  ~Pipeline();

  // Appends a reading for each whole second that `samples` complete, those of a gap included.
  // Second k is complete once every sample before k * rate has been given or skipped. The first
  // run may start at any index; no reading is given for the seconds that end at or before it.
  // REQUIRES: the sensor's channel count, and no overlap with the previous run.
  void Push(const Samples& samples, std::vector<Reading>& readings);
  // The same readings, and one Evidence appended for each. Slower: it measures everything, where
  // the other measures only what the verdict depends on.
  void Push(const Samples& samples, std::vector<Reading>& readings,
            std::vector<Evidence>& evidence);

  // The IR pulse wave that the last Push produced, at kWorkingRateHz, in percent of DC and with
  // systole upward. Valid until the next Push.
  std::span<const float> pleth() const;

  // These take effect from the next sample, and keep what the pipeline has learned.
  // REQUIRES: options that Create accepts.
  void SetOptions(const Options& options);
  // REQUIRES: the same channels and full scale. For another sensor, create another pipeline.
  void SetSensor(Sensor sensor);

 private:
  class Impl;
  explicit Pipeline(std::unique_ptr<Impl> impl);

  std::unique_ptr<Impl> impl_;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_PIPELINE_H_
