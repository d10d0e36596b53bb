#ifndef OXIWARD_LIBS_RECORDING_EDF_WRITER_H_
#define OXIWARD_LIBS_RECORDING_EDF_WRITER_H_

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "libs/oximetry/samples.h"

namespace oxiward::recording {

struct EdfHeader {
  // At most 16 characters each.
  std::vector<std::string> channel_names;
  double rate_hz = 0;
  // Values are stored from 0 to this.
  double full_scale = 0;
  // The time of sample 0. It is written as UTC.
  absl::Time start = absl::UnixEpoch();
  // Such as the bed's id, and the sensor's model. Both may be empty.
  std::string subject;
  std::string equipment;
};

// Writes samples and annotations as EDF+, or as BDF+ if the path ends in ".bdf". EDF's 16 bits
// are a quarter of an 18-bit sensor's resolution; BDF's 24 lose nothing. A gap is written as the
// lowest digital value, which no sample takes, and is annotated; Reader gives it back as a gap.
// Not thread-safe, and neither are two writers on different threads.
class EdfWriter {
 public:
  static absl::StatusOr<std::unique_ptr<EdfWriter>> Create(const std::filesystem::path& path,
                                                           const EdfHeader& header);
  // Removes the file unless Close has succeeded.
  virtual ~EdfWriter() = default;

  // Runs come in order, and whatever of one overlaps the previous run is dropped. Gains are not
  // applied. REQUIRES: the header's channel count.
  virtual absl::Status Write(const oximetry::Samples& samples) = 0;

  // May be called in any order, at any time before Close. `text` is cut to 40 bytes.
  virtual absl::Status Annotate(absl::Time onset, std::optional<absl::Duration> duration,
                                std::string_view text) = 0;

  virtual absl::Status Close() = 0;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_EDF_WRITER_H_
