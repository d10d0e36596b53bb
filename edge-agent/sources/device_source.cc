#include "edge-agent/sources/device_source.h"

#include <chrono>
#include <thread>
#include <utility>

#include <spdlog/spdlog.h>

#include "libs/runtime/status.h"
#include "libs/runtime/text.h"

namespace oxiward::edge {
namespace {

constexpr double kReopenPauseS = 0.25;

}  // namespace

DeviceSource::DeviceSource(Description description, std::unique_ptr<Device> device,
                           SourceCounters& counters)
    : Source(std::move(description)),
      device_(std::move(device)),
      counters_(counters),
      retimer_(Source::description().rate_hz) {}

absl::Status DeviceSource::Next(const Clock& clock, Run& run) {
  if (clock() < retry_at_s_) {
    std::this_thread::sleep_for(std::chrono::milliseconds(Device::kWaitMs));
    return absl::OkStatus();
  }
  device_->Wait();
  Burst burst;
  if (absl::Status status = device_->Read(burst); !status.ok()) {
    if (absl::IsOutOfRange(status)) return ExplainEnd(status);
    // Input that has never made sense is a mistake in the settings, which waiting will not mend.
    if (absl::IsInvalidArgument(status) && !end_index_) return status;
    NoteTrouble(status);
    retry_at_s_ = clock() + kReopenPauseS;
    burst = {.gap_after = Gap::kUnplugged};
  }
  samples_read_ += static_cast<double>(burst.size());
  const Gap gap = retimer_.Push(burst, clock(), run.samples);
  if (run.samples.size() == 0) return absl::OkStatus();
  NoteTrouble(absl::OkStatus());
  NoteGap(gap, run.samples.first_index);
  NoteRate();
  end_index_ = run.samples.end_index();
  run.fault = wrong_rate_ ? oximetry::Reason::kWrongRate : burst.fault;
  return absl::OkStatus();
}

// A recording that was piped in must not end as if it had been stored.
absl::Status DeviceSource::ExplainEnd(const absl::Status& end) const {
  const double placed = static_cast<double>(end_index_.value_or(0));
  if (end_index_ && samples_read_ <= 2 * (placed + description().rate_hz)) return end;
  return absl::InvalidArgumentError(
      "the input came all at once, and not as a sensor gives it; for a recording use --replay");
}

void DeviceSource::NoteTrouble(const absl::Status& status) {
  if (std::exchange(trouble_, status) == status) return;
  if (status.ok()) {
    spdlog::info("sensor: samples are coming again");
  } else {
    spdlog::error("sensor: {}", runtime::Printable(runtime::Message(status)));
  }
}

void DeviceSource::NoteGap(Gap gap, int64_t first_index) {
  if (gap == Gap::kNone || !end_index_) return;
  const double length_s = static_cast<double>(first_index - *end_index_) / description().rate_hz;
  ++counters_.gaps.at(static_cast<size_t>(gap));
  counters_.gap_s += length_s;
  // A wrong rate makes gaps without end, and has been reported.
  if (wrong_rate_) return;
  spdlog::warn("sensor: a gap of {:.2f} s ({})", length_s, kGapNames.at(static_cast<size_t>(gap)));
}

void DeviceSource::NoteRate() {
  const RateMeter& meter = retimer_.meter();
  counters_.measured_rate_hz = meter.rate_hz();
  if (std::exchange(wrong_rate_, meter.wrong()) == meter.wrong()) return;
  if (wrong_rate_) {
    spdlog::error(
        "sensor: samples come at {:.1f} Hz and not the declared {:g} Hz, so readings are withheld;"
        " correct --rate or the sensor's firmware",
        meter.rate_hz(), description().rate_hz);
  } else {
    spdlog::info("sensor: the sample rate is right again");
  }
}

}  // namespace oxiward::edge
