#include "edge-agent/sources/line_device.h"

#include <utility>

#include <absl/memory/memory.h>

#include "libs/runtime/status.h"

namespace oxiward::edge {
namespace {

// More than any sketch's greeting.
constexpr int kMostLinesWithoutRow = 200;

}  // namespace

absl::StatusOr<std::unique_ptr<LineDevice>> LineDevice::Create(std::unique_ptr<SerialPort> port,
                                                               recording::ReadOptions options,
                                                               SourceCounters& counters) {
  options.live = true;
  ASSIGN_OR_RETURN(auto parser, recording::LineParser::Create(options));
  return absl::WrapUnique(new LineDevice(std::move(port), std::move(parser), counters));
}

LineDevice::LineDevice(std::unique_ptr<SerialPort> port, recording::LineParser parser,
                       SourceCounters& counters)
    : port_(std::move(port)), parser_(std::move(parser)), counters_(counters) {}

void LineDevice::Wait() {
  if (lines_.empty()) port_->Wait(kWaitMs);
}

absl::Status LineDevice::Read(Burst& burst) {
  if (lines_.empty() && !row_waiting_) {
    if (absl::Status status = port_->Read(lines_); !status.ok()) {
      first_line_ = true;
      counter_.reset();
      parser_.Interrupt();
      return absl::IsOutOfRange(status) && !any_row_ ? Unreadable() : status;
    }
  }
  while (row_waiting_ || !lines_.empty()) {
    if (!std::exchange(row_waiting_, false)) {
      const bool is_row = Parse(lines_.front());
      lines_.pop_front();
      if (!is_row) continue;
    }
    const recording::Row& row = parser_.row();
    const std::optional<double> before = std::exchange(counter_, row.counter);
    // A counter that falls has wrapped round.
    if (before && row.counter && *row.counter > *before + 1) {
      burst.gap_after = Gap::kOverflow;
      row_waiting_ = true;
      break;
    }
    burst.channels.resize(row.values.size());
    for (size_t c = 0; c < row.values.size(); ++c) {
      burst.channels[c].values.push_back(static_cast<float>(row.values[c]));
    }
  }
  if (lines_since_row_ < kMostLinesWithoutRow) return absl::OkStatus();
  lines_since_row_ = 0;
  return Unreadable();
}

// A skipped line is not taken for a gap, since sketches print remarks among their samples. If it
// was a sample, the rate check makes up for it, or notices that too many are.
bool LineDevice::Parse(const std::string& line) {
  using Outcome = recording::LineParser::Outcome;
  const absl::StatusOr<Outcome> outcome = parser_.Feed(line);
  const bool maybe_cut = std::exchange(first_line_, false);
  if (outcome.ok() && *outcome == Outcome::kRow && !maybe_cut) {
    any_row_ = true;
    lines_since_row_ = 0;
    complaint_ = absl::OkStatus();
    return true;
  }
  ++lines_since_row_;
  if (!maybe_cut) complaint_.Update(outcome.status());
  if (!outcome.ok() || *outcome != Outcome::kIgnored) ++counters_.skipped_lines;
  return false;
}

absl::Status LineDevice::Unreadable() const {
  if (!complaint_.ok()) return absl::InvalidArgumentError(complaint_.message());
  return absl::InvalidArgumentError(
      "the serial input holds no samples; check --baud, and say what the columns are with "
      "--columns");
}

}  // namespace oxiward::edge
