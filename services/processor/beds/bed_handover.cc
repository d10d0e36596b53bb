// How a Bed is taken up from a stored state, and how it passes between processors.

#include <algorithm>
#include <utility>

#include <spdlog/spdlog.h>

#include "libs/alarms/lifecycle.h"
#include "libs/wire/alarm.h"
#include "libs/wire/settings.h"
#include "libs/wire/time.h"
#include "services/processor/beds/alarm_records.h"
#include "services/processor/beds/bed.h"
#include "services/processor/store/derived_id.h"

namespace oxiward::processor {
namespace {

bool KnowsOf(const stored::Watch& watch, const std::string& alarm_id) {
  const auto& cleared = watch.cleared_alarm_ids();
  return std::find(cleared.begin(), cleared.end(), alarm_id) != cleared.end() ||
         std::any_of(watch.alarms().begin(), watch.alarms().end(),
                     [&](const v1::Alarm& record) { return record.id() == alarm_id; });
}

alarms::Settings SettingsOf(const stored::Care& care) {
  const absl::StatusOr<alarms::Settings> settings = wire::Apply(care.settings());
  if (!settings.ok()) {
    spdlog::error("{} takes the default settings, since its own are refused: {}", care.stay().bed(),
                  settings.status().ToString());
  }
  return settings.value_or(alarms::Settings());
}

absl::Duration StandbyLeft(const stored::Care& care, absl::Time now) {
  return std::clamp(wire::FromProto(care.standby_until()) - now, absl::ZeroDuration(),
                    alarms::kMaxStandby);
}

// Whether the alarm's patient, of the stay `own`, had been discharged by the start of `latest`. An
// admission alone may only have named whoever was on the sensor.
bool WasDischarged(const v1::Alarm& record, const v1::Stay& own, const v1::Stay& latest) {
  return latest.id() != own.id() && (own.has_patient() || !latest.has_patient()) &&
         wire::FromProto(latest.start()) > wire::FromProto(record.onset());
}

// The other processor may have published steps of the alarm that never reached the database. Ours
// must come after them, and not repeat their numbers.
alarms::Alarm TakeOver(const v1::Alarm& record, const Surroundings& around) {
  constexpr uint32_t kRevisionLeap = 1000;
  alarms::Alarm alarm = Revive(record, around);
  alarm.revision += kRevisionLeap;
  return alarm;
}

// Whether `own` only repeats `theirs`, which began so shortly before the bed moved that it had not
// been read here. One that has taken a step of its own, or came much later, is no mere repeat.
bool Repeats(const v1::Alarm& own, const v1::Alarm& theirs, const Surroundings& around) {
  constexpr absl::Duration kSameEpisode = absl::Seconds(15);
  const absl::Duration apart = wire::FromProto(own.onset()) - wire::FromProto(theirs.onset());
  return !own.technical() && own.kind() == theirs.kind() && own.stay_id() == theirs.stay_id() &&
         own.revision() == 1 && absl::AbsDuration(apart) <= kSameEpisode &&
         alarms::Holds(Revive(theirs, around));
}

// A processor that has never heard of a bed makes up a first stay, with no start. An edit made
// there is the newer, but must not undo an admission or a discharge.
stored::Care WithRealStay(const stored::Care& theirs, const stored::Care& ours) {
  const auto [older, newer] = std::minmax(
      theirs, ours, [](const auto& a, const auto& b) { return a.version() < b.version(); });
  if (newer.stay().has_start() || !older.stay().has_start()) return theirs;
  stored::Care mended = newer;
  *mended.mutable_stay() = older.stay();
  mended.set_version(newer.version() + 1);
  return mended;
}

}  // namespace

void Bed::Restore() {
  stored::Care& care = *state_.mutable_care();
  stored::Watch& watch = *state_.mutable_watch();
  if (!care.has_stay()) {
    care.mutable_stay()->set_id(DerivedId(id_));
    care.mutable_stay()->set_bed(id_);
    *changes_.emplace_back().mutable_stay() = care.stay();
  }
  // An edge on another processor may be streaming still. One on this processor cannot be.
  const bool was_ours = state_.owner() == around_.journal.processor_id();
  if (was_ours) watch.set_connected(false);
  state_.set_owner(around_.journal.processor_id());
  heard_at_ = around_.monotonic_now();
  saved_second_ = watch.last_second();

  auto& records = *watch.mutable_alarms();
  records.erase(std::remove_if(records.begin(), records.end(), std::not_fn(wire::IsKnown)),
                records.end());
  std::vector<alarms::Alarm> active;
  for (const v1::Alarm& record : records) {
    active.push_back(was_ours ? Revive(record, around_) : TakeOver(record, around_));
  }
  monitor_ = alarms::Monitor(SettingsOf(care));
  monitor_.Restore(active, watch.monitored(), StandbyLeft(care, around_.wall_now()),
                   around_.monotonic_now());
  bed_changed_ = true;
  PublishBed();
  for (const v1::Alarm& record : records) around_.feed.PublishAlarm(record);
  TakeAlarms(care.handed_over());
  Settle();
}

bool Bed::Reconcile(const stored::BedState& row) {
  absl::MutexLock lock(&mutex_);
  stored::Watch& watch = *state_.mutable_watch();
  const stored::Care care = WithRealStay(row.care(), state_.care());
  if (row.owner() != state_.owner()) {
    // An equal claim means that the bed was adopted, because this processor seemed dead.
    const int64_t theirs = row.watch().claim();
    if (theirs > watch.claim() || (theirs == watch.claim() && !watch.connected())) {
      Yield(row.watch(), care);
      return false;
    }
    watch.set_claim(std::max(watch.claim(), theirs + 1));
    bed_changed_ = true;
    TakeAlarms(row.watch().alarms());
  }
  if (care.version() > state_.care().version()) TakeCare(care);
  // The database is behind, as after a restore.
  needs_saving_ |= row.care().version() < state_.care().version();
  Settle();
  return true;
}

void Bed::TakeCare(const stored::Care& care) {
  const alarms::Moment now = around_.monotonic_now();
  // A discharge that is learned of late clears no alarm: it may have been raised since, for whoever
  // is on the sensor now.
  if (care.stay().has_patient() && care.stay().id() != state_.care().stay().id()) {
    monitor_.Admit(now, events_);
  }
  *state_.mutable_care() = care;
  monitor_.SetSettings(SettingsOf(care), now, events_);
  const absl::Duration standby = StandbyLeft(care, around_.wall_now());
  if (standby > absl::ZeroDuration() || monitor_.monitoring() == alarms::Monitoring::kStandby) {
    monitor_.Standby(standby, now, events_);
  }
  ++orders_version_;
  bed_changed_ = true;
  AnnounceEvents();
  TakeAlarms(care.handed_over());
}

void Bed::TakeAlarms(const google::protobuf::RepeatedPtrField<v1::Alarm>& theirs) {
  const alarms::Moment now = around_.monotonic_now();
  auto& records = *state_.mutable_watch()->mutable_alarms();
  for (const v1::Alarm& record : theirs) {
    if (!wire::IsKnown(record)) continue;
    const auto own = std::find_if(records.begin(), records.end(),
                                  [&](const v1::Alarm& each) { return each.id() == record.id(); });
    const auto repeat = std::find_if(records.begin(), records.end(), [&](const v1::Alarm& each) {
      return Repeats(each, record, around_);
    });
    if (own != records.end() && own->revision() < record.revision()) {
      // The bed was taken up from a row that lacked this step, such as an acknowledgement.
      monitor_.Readopt(TakeOver(record, around_), now);
      *own = record;
    } else if (KnowsOf(state_.watch(), record.id())) {
      continue;
    } else if (repeat != records.end()) {
      monitor_.Readopt(TakeOver(record, around_), now);
      Retire(std::exchange(*repeat, record));
    } else if (!record.technical() && monitor_.Adopt(TakeOver(record, around_), now)) {
      *records.Add() = record;
    } else {
      // Technical alarms were about the other processor's view, and this one forms its own.
      Retire(record);
      continue;
    }
    around_.feed.PublishAlarm(record);
    needs_saving_ = true;
  }
}

void Bed::Retire(v1::Alarm record) {
  alarms::Alarm alarm = Revive(record, around_);
  alarms::Clear(alarm, around_.monotonic_now());
  wire::WriteEvent(alarm, Present(), record);
  state_.mutable_watch()->add_cleared_alarm_ids(record.id());
  changes_.push_back(Announce(record, around_));
}

void Bed::Yield(const stored::Watch& their_watch, const stored::Care& their_care) {
  stored::Care& care = *state_.mutable_care();
  const v1::Stay own_stay = care.stay();
  if (their_care.version() >= care.version()) care = their_care;
  for (const v1::Alarm& record : state_.watch().alarms()) {
    if (KnowsOf(their_watch, record.id())) continue;
    if (record.technical() || WasDischarged(record, own_stay, care.stay())) {
      Retire(record);
    } else {
      *care.add_handed_over() = record;
      care.set_version(care.version() + 1);
    }
  }
  // The database takes the care from this if it is newer, and never the watch.
  *changes_.emplace_back().mutable_bed() = state_;
  changes_.emplace_back().set_moved_bed(id_);
  around_.journal.Append(std::exchange(changes_, {}));
  around_.feed.PublishMoved(id_);
  spdlog::info("{} has moved to another processor", id_);

  moved_ = true;
  lease_claim_ = 0;
  state_.mutable_watch()->set_edge_id(their_watch.edge_id());
}

}  // namespace oxiward::processor
