// What people do to a Bed.

#include <algorithm>

#include <absl/strings/str_cat.h>

#include "libs/runtime/random.h"
#include "libs/runtime/status.h"
#include "libs/wire/settings.h"
#include "libs/wire/time.h"
#include "services/processor/beds/alarm_records.h"
#include "services/processor/beds/bed.h"

namespace oxiward::processor {

absl::Status Bed::CheckHere() const {
  if (!moved_) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat(id_, " has just moved to another processor"));
}

absl::StatusOr<v1::Alarm> Bed::Acknowledge(const std::string& alarm_id, const std::string& actor) {
  absl::MutexLock lock(&mutex_);
  RETURN_IF_ERROR(CheckHere());
  auto& records = *state_.mutable_watch()->mutable_alarms();
  const auto record = std::find_if(records.begin(), records.end(),
                                   [&](const v1::Alarm& each) { return each.id() == alarm_id; });
  if (record == records.end()) return absl::NotFoundError("that alarm has cleared");
  const auto kind = static_cast<alarms::Kind>(record->kind());
  const alarms::Moment since = monitor_.Find(kind)->since;
  if (!monitor_.Acknowledge(kind, around_.monotonic_now(), events_)) return *record;

  NoteAcknowledgement(actor, since, Present(), around_, *record);
  AnnounceEvents();
  const auto event = std::find_if(changes_.rbegin(), changes_.rend(), [&](const auto& change) {
    return change.alarm().id() == alarm_id;
  });
  v1::Alarm answered = event->alarm();
  Record({"acknowledge", alarm_id, "", std::string(alarms::Name(kind))}, actor);
  Settle();
  return answered;
}

absl::Status Bed::UpdateSettings(const v1::Settings& change, const std::string& actor) {
  absl::MutexLock lock(&mutex_);
  RETURN_IF_ERROR(CheckHere());
  ASSIGN_OR_RETURN(const alarms::Settings settings, wire::Apply(change, monitor_.settings()));
  SetSettings(settings, actor);
  NoteCareEdited();
  return absl::OkStatus();
}

absl::Status Bed::Admit(const v1::Patient& patient, v1::Profile profile, const std::string& actor) {
  absl::MutexLock lock(&mutex_);
  RETURN_IF_ERROR(CheckHere());
  if (state_.care().stay().has_patient()) {
    return absl::FailedPreconditionError(absl::StrCat(id_, " has a patient; discharge them first"));
  }
  v1::Settings change;
  if (profile != v1::PROFILE_UNSPECIFIED) change.set_profile(profile);
  ASSIGN_OR_RETURN(const alarms::Settings settings, wire::Apply(change, monitor_.settings()));
  StartStay(&patient);
  Record({"admit", state_.care().stay().id(), "", patient.id()}, actor);
  SetSettings(settings, actor);
  monitor_.Admit(around_.monotonic_now(), events_);
  NoteCareEdited();
  return absl::OkStatus();
}

absl::Status Bed::Standby(absl::Duration duration, const std::string& actor) {
  absl::MutexLock lock(&mutex_);
  RETURN_IF_ERROR(CheckHere());
  monitor_.Standby(duration, around_.monotonic_now(), events_);
  *state_.mutable_care()->mutable_standby_until() = wire::ToProto(around_.wall_now() + duration);
  Record(duration == absl::ZeroDuration() ? Deed{"resume"}
                                          : Deed{"standby", "", "", absl::FormatDuration(duration)},
         actor);
  NoteCareEdited();
  return absl::OkStatus();
}

absl::Status Bed::Discharge(const std::string& actor) {
  absl::MutexLock lock(&mutex_);
  RETURN_IF_ERROR(CheckHere());
  const v1::Stay& stay = state_.care().stay();
  Record({"discharge", stay.id(), stay.patient().id(), ""}, actor);
  const v1::Settings before = wire::ToProto(monitor_.settings());
  monitor_.Discharge(around_.monotonic_now(), events_);
  for (const Deed& deed : SettingsDeeds(before, wire::ToProto(monitor_.settings()))) {
    Record(deed, actor);
  }
  AnnounceEvents();  // While they still belong to the stay that is ending.
  StartStay(nullptr);
  NoteCareEdited();
  return absl::OkStatus();
}

void Bed::SetSettings(const alarms::Settings& settings, const std::string& actor) {
  for (const Deed& deed :
       SettingsDeeds(wire::ToProto(monitor_.settings()), wire::ToProto(settings))) {
    Record(deed, actor);
  }
  monitor_.SetSettings(settings, around_.monotonic_now(), events_);
}

void Bed::StartStay(const v1::Patient* patient) {
  // After every label that the bed has used, so nothing of the old stay falls in the new.
  const auto boundary = wire::ToProto(absl::FromUnixSeconds(absl::ToUnixSeconds(Present()) + 1));
  v1::Stay& stay = *state_.mutable_care()->mutable_stay();
  *stay.mutable_end() = boundary;
  *changes_.emplace_back().mutable_stay() = stay;
  stay.Clear();
  stay.set_id(runtime::NewUuid());
  stay.set_bed(id_);
  *stay.mutable_start() = boundary;
  if (patient != nullptr) *stay.mutable_patient() = *patient;
  *changes_.emplace_back().mutable_stay() = stay;
}

void Bed::Record(const Deed& deed, const std::string& actor) {
  changes_.push_back(AuditChange(deed, actor, id_, Present()));
}

void Bed::NoteCareEdited() {
  stored::Care& care = *state_.mutable_care();
  care.set_version(std::max(care.version() + 1, absl::ToUnixMicros(around_.wall_now())));
  *care.mutable_settings() = wire::ToProto(monitor_.settings());
  care.clear_handed_over();
  ++orders_version_;
  bed_changed_ = true;
  Settle();
}

}  // namespace oxiward::processor
