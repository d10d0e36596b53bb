#include "services/processor/ingest/analyzer.h"

#include <utility>

#include <absl/strings/str_format.h>

#include "libs/runtime/status.h"
#include "libs/wire/block.h"
#include "libs/wire/reading.h"

namespace oxiward::processor {

absl::Status Analyzer::SetSensor(sensor::Prepared prepared, bool swapped) {
  if (pipeline_ && !swapped && prepared.record.full_scale() == record_.full_scale() &&
      sensor::ChannelNames(prepared.record) == sensor::ChannelNames(record_)) {
    pipeline_->SetSensor(std::move(prepared.sensor));
  } else {
    ASSIGN_OR_RETURN(pipeline_,
                     oximetry::Pipeline::Create(std::move(prepared.sensor), rate_hz_, options_));
  }
  record_ = std::move(prepared.record);
  return absl::OkStatus();
}

void Analyzer::SetOptions(const oximetry::Options& options) {
  if (std::exchange(options_, options) != options && pipeline_) pipeline_->SetOptions(options);
}

absl::StatusOr<Analyzer::Place> Analyzer::Unpack(const v1::Block& block) {
  if (block.sequence() == 0) {
    return absl::InvalidArgumentError("a block has no sequence; number them from 1");
  }
  RETURN_IF_ERROR(wire::UnpackBlock(block, record_, rate_hz_, samples_));
  const bool first = last_sequence_ == 0;
  if (block.sequence() <= last_sequence_ && samples_.end_index() <= next_index_) {
    return Place::kRepeat;
  }
  if (block.sequence() <= last_sequence_ || samples_.first_index < next_index_) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "block %d at first_index %d is out of order: block %d ended at %d, and both must rise",
        block.sequence(), samples_.first_index, last_sequence_, next_index_));
  }
  gap_ = first ? 0 : samples_.first_index - next_index_;
  if (static_cast<double>(gap_) > wire::kMaxGapS * rate_hz_) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "block %d follows a gap of over 24 h; start a new stream", block.sequence()));
  }
  next_index_ = samples_.end_index();
  const bool next = block.sequence() == std::exchange(last_sequence_, block.sequence()) + 1;
  return next && !first ? Place::kNext : Place::kAfterSkip;
}

std::span<const oximetry::Reading> Analyzer::Analyze(v1::Reason fault) {
  constexpr size_t kReadingsKept = 64;  // A long gap's would otherwise hold megabytes for good.
  readings_.clear();
  if (readings_.capacity() > kReadingsKept) readings_.shrink_to_fit();
  pipeline_->Push(samples_, readings_);
  for (oximetry::Reading& reading : readings_) {
    const bool expired = sensor::IsExpired(record_, origin_ + absl::Seconds(reading.second));
    if (reading.status == oximetry::Status::kNoData || (fault == 0 && !expired)) continue;
    reading = {.second = reading.second,
               .status = oximetry::Status::kSensorFault,
               .reason = fault != 0 ? wire::FromProto(fault) : oximetry::Reason::kExpired};
  }
  return readings_;
}

}  // namespace oxiward::processor
