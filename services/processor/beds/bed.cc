#include "services/processor/beds/bed.h"

#include <algorithm>
#include <utility>

#include <spdlog/spdlog.h>

#include "libs/runtime/status.h"
#include "libs/wire/alarm.h"
#include "libs/wire/reading.h"
#include "libs/wire/settings.h"
#include "libs/wire/time.h"
#include "services/processor/beds/alarm_records.h"
#include "services/processor/beds/tenancy.h"

namespace oxiward::processor {
namespace {

// An edge that has been silent this long no longer holds its bed against another.
constexpr absl::Duration kConnectedFor = absl::Seconds(5);
// Longer than a displaced edge waits between its tries.
constexpr absl::Duration kConflictShownFor = absl::Seconds(30);
// Labels that run this far ahead of the clock are saved, so that a restart does not reuse them.
constexpr int64_t kSaveLeadS = 10;
constexpr int kRememberedAlarms = 32;

constexpr char kConflictMessage[] =
    "Two bedside units claim this bed, so the numbers may be another patient's. Check both units.";

// An alarm that was handed over stays in the stored care until that is next edited. Its end must be
// remembered for as long, or the bed's next processor would take it up again.
void ForgetOldAlarms(const stored::Care& care, stored::Watch& watch) {
  const auto may_forget = [&](const std::string& id) {
    return std::none_of(care.handed_over().begin(), care.handed_over().end(),
                        [&](const v1::Alarm& record) { return record.id() == id; });
  };
  auto& ids = *watch.mutable_cleared_alarm_ids();
  const auto recent = ids.end() - std::min(ids.size(), kRememberedAlarms);
  ids.erase(std::remove_if(ids.begin(), recent, may_forget), recent);
}

}  // namespace

Bed::Bed(stored::BedState state, const Surroundings& around)
    : around_(around), id_(state.bed()), state_(std::move(state)) {
  absl::MutexLock lock(&mutex_);
  Restore();
}

absl::StatusOr<Bed::Lease> Bed::Connect(const v1::Hello& hello) {
  absl::MutexLock lock(&mutex_);
  if (moved_) return absl::UnavailableError("the bed has just moved; call again");
  const alarms::Moment now = around_.monotonic_now();
  stored::Watch& watch = *state_.mutable_watch();
  const Arrival arrival = JudgeArrival(watch, hello.edge_id());
  if (arrival != Arrival::kWelcome) {
    if (now >= conflict_until_) spdlog::warn("two edges claim {}", id_);
    conflict_until_ = now + kConflictShownFor;
    monitor_.SetSystemFault(true, now, events_);
  }
  if (arrival == Arrival::kStillDisplaced) {
    Settle();
    return TwoEdgesError(id_);
  }
  const absl::Time wall_now = around_.wall_now();
  const absl::Time origin = OriginFor(hello, state_, wall_now);
  if (Resumes(hello, watch)) {
    judged_second_ = LastLiveSecond(watch) - absl::ToUnixSeconds(origin);
  } else {
    judged_second_ = counted_second_ = 0;
  }
  Seat(hello, arrival, wall_now, watch);
  lease_claim_ = watch.claim();
  heard_at_ = now;
  bed_changed_ = true;
  Settle();
  return Lease{lease_claim_, hello.edge_id(), origin};
}

absl::Status Bed::Check(const Lease& lease) const {
  absl::MutexLock lock(&mutex_);
  return CheckLocked(lease);
}

absl::Status Bed::CheckLocked(const Lease& lease) const {
  if (lease.claim == lease_claim_) return absl::OkStatus();
  if (lease.edge_id != state_.watch().edge_id()) return TwoEdgesError(id_);
  return absl::AbortedError("a newer call of this edge has taken over");
}

void Bed::Disconnect(const Lease& lease) {
  absl::MutexLock lock(&mutex_);
  if (lease.claim != lease_claim_) return;
  lease_claim_ = 0;
  SetConnected(false);
  Settle();
}

void Bed::SetSensor(const Lease& lease, const v1::SensorRecord& record) {
  absl::MutexLock lock(&mutex_);
  if (lease.claim != lease_claim_) return;
  *state_.mutable_watch()->mutable_sensor() = record;
  bed_changed_ = true;
  Settle();
}

void Bed::OnBadSensor(const Lease& lease) {
  absl::MutexLock lock(&mutex_);
  if (lease.claim != lease_claim_) return;
  const oximetry::Reading fault{.second = absl::ToUnixSeconds(Present()),
                                .status = oximetry::Status::kSensorFault,
                                .reason = oximetry::Reason::kNoCalibration};
  Judge(fault, absl::UnixEpoch(), around_.monotonic_now());
  Settle();
}

absl::Status Bed::OnBlock(const Lease& lease, std::span<const oximetry::Reading> readings,
                          std::span<const float> pleth, alarms::Moment received) {
  absl::MutexLock lock(&mutex_);
  RETURN_IF_ERROR(CheckLocked(lease));
  const alarms::Moment now = heard_at_ = around_.monotonic_now();
  SetConnected(true);
  monitor_.OnBlock(now, events_);
  AnnounceEvents();
  stored::Watch& watch = *state_.mutable_watch();
  for (const oximetry::Reading& reading : readings) {
    if (reading.second <= judged_second_) {
      Prime(reading);
      continue;
    }
    judged_second_ = counted_second_ = reading.second;
    NoteLiveSecond(absl::ToUnixSeconds(lease.origin) + reading.second, watch);
    Judge(reading, lease.origin, now);
  }
  if (!readings.empty()) needs_saving_ |= NoteLag(LastLiveSecond(watch), around_.wall_now(), watch);
  if (!changes_.empty()) {
    around_.metrics.alarm_latency.Observe(
        absl::ToDoubleSeconds(around_.monotonic_now() - received));
  }
  around_.feed.PublishPleth(id_, pleth);
  Settle();
  return absl::OkStatus();
}

void Bed::OnWarmUp(const Lease& lease, std::span<const oximetry::Reading> readings) {
  absl::MutexLock lock(&mutex_);
  if (lease.claim != lease_claim_) return;
  for (const oximetry::Reading& reading : readings) Prime(reading);
}

void Bed::Prime(const oximetry::Reading& reading) {
  if (reading.second <= counted_second_) return;
  counted_second_ = reading.second;
  monitor_.Prime(reading);
}

void Bed::Judge(const oximetry::Reading& reading, absl::Time origin, alarms::Moment now) {
  around_.feed.PublishReading(id_, wire::ToProto(reading, origin));
  shows_reading_ = true;
  monitor_.OnReading(reading, now, events_);
  AnnounceEvents(origin + absl::Seconds(reading.second));
}

void Bed::OnBacklog(int64_t second) {
  absl::MutexLock lock(&mutex_);
  if (moved_ || second <= state_.watch().last_second()) return;
  state_.mutable_watch()->set_last_second(second);
  Settle();
}

v1::Orders Bed::orders() const {
  absl::MutexLock lock(&mutex_);
  v1::Orders orders;
  *orders.mutable_settings() = wire::ToProto(monitor_.settings());
  if (monitor_.monitoring() == alarms::Monitoring::kStandby) {
    *orders.mutable_standby() = wire::ToProto(monitor_.standby_left(around_.monotonic_now()));
  }
  return orders;
}

bool Bed::Tick() {
  absl::MutexLock lock(&mutex_);
  if (moved_) return false;
  const alarms::Moment now = around_.monotonic_now();
  if (shows_reading_ && !monitor_.reading(now)) {
    shows_reading_ = false;
    around_.feed.PublishReading(id_, wire::OfflineReading(Present()));
  }
  if (now - heard_at_ >= kConnectedFor) SetConnected(false);
  monitor_.SetSystemFault(now < conflict_until_, now, events_);
  monitor_.Tick(now, events_);
  Settle();
  constexpr absl::Duration kNotice = absl::Seconds(2);
  const bool going_stale = shows_reading_ && !monitor_.reading(now + kNotice);
  return going_stale || absl::AbsDuration(now - heard_at_ - alarms::kSilenceLimit) < kNotice;
}

stored::BedState Bed::state() const {
  absl::MutexLock lock(&mutex_);
  return state_;
}

absl::Time Bed::Present() const { return PresentOf(state_, around_.wall_now()); }

void Bed::SetConnected(bool connected) {
  if (state_.watch().connected() == connected) return;
  state_.mutable_watch()->set_connected(connected);
  bed_changed_ = true;
}

void Bed::AnnounceEvents(std::optional<absl::Time> time) {
  if (events_.empty()) return;
  PublishBed();
  const v1::Stay& stay = state_.care().stay();
  const absl::Time label = std::max(time.value_or(Present()), wire::FromProto(stay.start()));
  stored::Watch& watch = *state_.mutable_watch();
  auto& records = *watch.mutable_alarms();
  for (const alarms::Alarm& event : std::exchange(events_, {})) {
    auto record = std::find_if(records.begin(), records.end(), [&](const v1::Alarm& each) {
      return each.kind() == static_cast<v1::AlarmKind>(event.kind);
    });
    if (record == records.end()) {
      records.Add()->set_id(NewAlarmId());
      record = records.end() - 1;
    }
    wire::WriteEvent(event, std::max(label, wire::FromProto(record->time())), *record);
    record->set_bed(id_);
    record->set_stay_id(stay.id());
    if (event.kind == alarms::Kind::kSystemFault) record->set_message(kConflictMessage);
    changes_.push_back(Announce(*record, around_));
    if (event.state != alarms::State::kCleared) continue;
    watch.add_cleared_alarm_ids(record->id());
    records.erase(record);
  }
  ForgetOldAlarms(state_.care(), watch);
}

void Bed::Settle() {
  AnnounceEvents();
  PublishBed();
  const int64_t last_second = state_.watch().last_second();
  if (last_second > saved_second_ + kSaveLeadS) {
    saved_second_ = last_second;
    needs_saving_ |= last_second > absl::ToUnixSeconds(around_.wall_now()) + kSaveLeadS;
  }
  if (!std::exchange(needs_saving_, false) && changes_.empty()) return;
  state_.mutable_watch()->set_monitored(monitor_.monitored());
  *changes_.emplace_back().mutable_bed() = state_;
  around_.journal.Append(std::exchange(changes_, {}));
}

void Bed::PublishBed() {
  const alarms::Monitoring monitoring = monitor_.monitoring();
  if (!std::exchange(bed_changed_, false) && monitoring == published_monitoring_) return;
  published_monitoring_ = monitoring;
  needs_saving_ = true;
  const stored::Care& care = state_.care();
  const stored::Watch& watch = state_.watch();
  v1::Bed bed;
  bed.set_id(id_);
  bed.set_monitoring(static_cast<v1::Monitoring>(monitoring));
  if (monitoring == alarms::Monitoring::kStandby) {
    *bed.mutable_standby_until() = care.standby_until();
  } else {
    state_.mutable_care()->clear_standby_until();
  }
  *bed.mutable_stay() = care.stay();
  *bed.mutable_settings() = wire::ToProto(monitor_.settings());
  bed.set_source(watch.source());
  if (watch.has_sensor()) *bed.mutable_sensor() = watch.sensor();
  bed.set_processor(around_.processor_name);
  bed.set_connected(watch.connected());
  bed.set_claim(watch.claim());
  around_.feed.PublishBed(std::move(bed));
}

}  // namespace oxiward::processor
