#include "edge-agent/sampler.h"

#include <algorithm>
#include <limits>

#include "libs/runtime/clock.h"

namespace oxiward::edge {
namespace {

constexpr absl::Duration kWelcomeWait = absl::Seconds(5);
constexpr absl::Duration kShortPause = absl::Milliseconds(10);
constexpr absl::Duration kAlarmTick = absl::Milliseconds(100);

}  // namespace

Sampler::Sampler(const Parts& parts)
    : parts_(parts),
      can_wait_(parts.source.description().kind != v1::SOURCE_SENSOR),
      cutter_(parts.source.description().rate_hz,
              [this](const Source::Run& block) { HandOn(block); }),
      alarms_(parts.source.description().rate_hz,
              [this](const Signal& signal) { parts_.annunciator.Announce(signal); }),
      thread_([this] { Run(); }) {}

Sampler::~Sampler() {
  stop_.Set();
  thread_.join();
}

std::optional<absl::Status> Sampler::end() const {
  absl::MutexLock lock(&mutex_);
  return end_;
}

void Sampler::Run() {
  if (can_wait_) AwaitWelcome();
  const absl::Duration start = runtime::MonotonicNow();
  parts_.spool.SetStart(start);
  parts_.clock.Start(start);
  alarms_.Begin(start);

  const absl::Status status = TakeSamples();
  cutter_.Flush();
  parts_.live.End();
  alarms_.EndOfSamples();
  {
    absl::MutexLock lock(&mutex_);
    end_ = absl::IsOutOfRange(status) ? absl::OkStatus() : status;
  }
  while (!stop_.WaitFor(kAlarmTick)) MindAlarms();
  alarms_.Stop();
}

// So that a replay is live from its first sample, and its readings are those of `oxiward analyze`.
void Sampler::AwaitWelcome() {
  const absl::Duration deadline = runtime::MonotonicNow() + kWelcomeWait;
  while (!parts_.live.state().link.ok() && runtime::MonotonicNow() < deadline &&
         !stop_.WaitFor(kShortPause)) {
    parts_.spool.SetStart(runtime::MonotonicNow());
  }
}

absl::Status Sampler::TakeSamples() {
  const Source::Clock clock = [this] {
    return absl::ToDoubleSeconds(parts_.clock.Read(runtime::MonotonicNow()));
  };
  while (!stop_.IsSet()) {
    MindAlarms();
    if (can_wait_ && (parts_.live.Crowded() || parts_.spool.Crowded())) {
      stop_.WaitFor(kShortPause);
      continue;
    }
    Source::Run run;
    if (absl::Status status = parts_.source.Next(clock, run); !status.ok()) return status;
    cutter_.Add(run, runtime::MonotonicNow());
  }
  return absl::OkStatus();
}

void Sampler::HandOn(const Source::Run& block) {
  const RecordWatcher::Current sensor = parts_.records.current();
  auto entry = std::make_shared<Entry>();
  entry->record = sensor.record;
  entry->record_number = sensor.number;
  entry->block.set_sequence(++blocks_);
  entry->block.set_first_index(block.samples.first_index);
  entry->block.set_fault(sensor.doubtful ? v1::REASON_NO_CALIBRATION
                                         : static_cast<v1::Reason>(block.fault));
  // A value past the record's range would get the call refused. As clipping it raises an alarm.
  const float limit = sensor.record->full_scale() > 0
                          ? static_cast<float>(sensor.record->full_scale())
                          : std::numeric_limits<float>::max();
  for (size_t c = 0; c < block.samples.channels.size(); ++c) {
    const oximetry::Samples::Channel& from = block.samples.channels[c];
    v1::ChannelSamples& to = *entry->block.add_channels();
    to.set_name(parts_.source.description().channels[c]);
    if (from.gain != 1) to.set_gain(from.gain);
    for (const float value : from.values) to.add_values(std::clamp(value, -limit, limit));
  }
  parts_.spool.Append(entry);
  parts_.live.Push(entry);
  alarms_.OnEntry(*entry, runtime::MonotonicNow());
}

void Sampler::MindAlarms() {
  const absl::Duration now = runtime::MonotonicNow();
  if (const std::optional<v1::Orders> orders = parts_.orders.Take()) alarms_.Obey(*orders, now);
  alarms_.Tick(parts_.live.state().link, now);
}

}  // namespace oxiward::edge
