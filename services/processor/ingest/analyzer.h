#ifndef OXIWARD_SERVICES_PROCESSOR_INGEST_ANALYZER_H_
#define OXIWARD_SERVICES_PROCESSOR_INGEST_ANALYZER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "libs/oximetry/pipeline.h"
#include "libs/sensor/record.h"
#include "oxiward/v1/ingest.pb.h"

namespace oxiward::processor {

// Checks one call's blocks and turns them into readings. Not thread-safe.
class Analyzer {
 public:
  // Where a block stands in its stream.
  enum class Place {
    kNext,
    kAfterSkip,  // The edge has left out the blocks before it, or it is the call's first.
    kRepeat,
  };

  Analyzer(double rate_hz, absl::Time origin) : rate_hz_(rate_hz), origin_(origin) {}

  // After a swap nothing that was learned of the old sensor is kept. A record that the catalogue
  // has merely updated goes on without a break, if it can.
  absl::Status SetSensor(sensor::Prepared prepared, bool swapped);
  void SetOptions(const oximetry::Options& options);

  // Checks a block and fills samples(). REQUIRES: record() is not null.
  absl::StatusOr<Place> Unpack(const v1::Block& block);
  // Gives the unpacked block's readings, withheld if there is a `fault`. Valid until the next call.
  std::span<const oximetry::Reading> Analyze(v1::Reason fault);

  // Null until there is one.
  const v1::SensorRecord* record() const { return pipeline_ ? &record_ : nullptr; }
  const oximetry::Samples& samples() const { return samples_; }
  std::span<const float> pleth() const { return pipeline_->pleth(); }
  // The samples that were missing before the unpacked block.
  int64_t gap() const { return gap_; }

 private:
  const double rate_hz_;
  const absl::Time origin_;
  oximetry::Options options_;
  v1::SensorRecord record_;
  std::optional<oximetry::Pipeline> pipeline_;

  uint64_t last_sequence_ = 0;
  int64_t next_index_ = 0;
  int64_t gap_ = 0;
  oximetry::Samples samples_;
  std::vector<oximetry::Reading> readings_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_INGEST_ANALYZER_H_
