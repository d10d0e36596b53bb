#include "services/processor/station/commands.h"

#include <absl/strings/str_cat.h>

#include "libs/access/policy.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/ids.h"
#include "libs/wire/time.h"

namespace oxiward::processor {
namespace {

constexpr absl::Duration kJournalWait = absl::Milliseconds(500);
constexpr size_t kMaxPatientIdBytes = 64;
constexpr size_t kMaxNameBytes = 200;
constexpr size_t kMaxFaultBytes = 500;

// The error never repeats the text, which may be a patient's name.
absl::Status CheckText(const char* what, const std::string& text, size_t max_bytes) {
  if (text.size() > max_bytes) {
    return absl::InvalidArgumentError(absl::StrCat(what, " is over ", max_bytes, " bytes"));
  }
  if (runtime::Printable(text) == text) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(what, " has a line break or control character"));
}

std::string ActorOf(const access::Identity& who) {
  return who.name.empty() ? "local" : runtime::Printable(who.name);
}

}  // namespace

absl::StatusOr<v1::Alarm> Commands::Acknowledge(const v1::AcknowledgeRequest& request,
                                                const Who& who) {
  const std::optional<v1::Alarm> alarm = around_.feed.FindAlarm(request.alarm_id());
  if (!alarm) {
    return absl::NotFoundError(absl::StrCat(
        "no active alarm has the id ", wire::Quote(request.alarm_id()), "; it may have cleared"));
  }
  RETURN_IF_ERROR(access::Authorize(who, access::Rpc::kAcknowledge, alarm->bed()));
  absl::StatusOr<v1::Alarm> answered;
  if (alarm->bed().empty()) {
    answered = faults_.Acknowledge(alarm->id(), ActorOf(who));
  } else {
    ASSIGN_OR_RETURN(const std::shared_ptr<Bed> bed, ward_.Find(alarm->bed()));
    answered = bed->Acknowledge(alarm->id(), ActorOf(who));
  }
  around_.journal.WaitUntilWritten(kJournalWait);
  return answered;
}

absl::StatusOr<v1::Bed> Commands::UpdateSettings(const v1::UpdateSettingsRequest& request,
                                                 const Who& who) {
  ASSIGN_OR_RETURN(const std::shared_ptr<Bed> bed, ward_.Find(request.bed()));
  return Answer(request.bed(), bed->UpdateSettings(request.settings(), ActorOf(who)));
}

absl::StatusOr<v1::Bed> Commands::Admit(const v1::AdmitRequest& request, const Who& who) {
  v1::Patient patient = request.patient();
  patient.DiscardUnknownFields();
  if (patient.id().empty() && patient.name().empty()) {
    return absl::InvalidArgumentError("give the patient's id, name or both");
  }
  RETURN_IF_ERROR(CheckText("the patient's id", patient.id(), kMaxPatientIdBytes));
  RETURN_IF_ERROR(CheckText("the patient's name", patient.name(), kMaxNameBytes));
  ASSIGN_OR_RETURN(const std::shared_ptr<Bed> bed, ward_.FindOrAdd(request.bed()));
  return Answer(request.bed(), bed->Admit(patient, request.profile(), ActorOf(who)));
}

absl::StatusOr<v1::Bed> Commands::Standby(const v1::StandbyRequest& request, const Who& who) {
  const absl::Duration duration = wire::FromProto(request.duration());
  if (duration < absl::ZeroDuration() || duration > alarms::kMaxStandby) {
    return absl::InvalidArgumentError("a standby lasts at most 12 h; zero resumes monitoring");
  }
  ASSIGN_OR_RETURN(const std::shared_ptr<Bed> bed, ward_.Find(request.bed()));
  return Answer(request.bed(), bed->Standby(duration, ActorOf(who)));
}

absl::StatusOr<v1::Bed> Commands::Discharge(const v1::DischargeRequest& request, const Who& who) {
  ASSIGN_OR_RETURN(const std::shared_ptr<Bed> bed, ward_.Find(request.bed()));
  return Answer(request.bed(), bed->Discharge(ActorOf(who)));
}

absl::StatusOr<v1::ReportFaultResponse> Commands::ReportFault(
    const v1::ReportFaultRequest& request) {
  RETURN_IF_ERROR(wire::CheckToken("source", request.source()));
  if (request.source() == SystemFaults::kDatabase || request.source() == SystemFaults::kStateDir) {
    return absl::InvalidArgumentError(request.source() + " is the processor's own source");
  }
  if (request.message().size() > kMaxFaultBytes) {
    return absl::InvalidArgumentError(absl::StrCat("message is over ", kMaxFaultBytes, " bytes"));
  }
  RETURN_IF_ERROR(faults_.Report(request.source(), runtime::Printable(request.message()),
                                 request.has_next_within() ? wire::FromProto(request.next_within())
                                                           : absl::InfiniteDuration()));
  return v1::ReportFaultResponse();
}

absl::StatusOr<v1::PutSensorModelsResponse> Commands::PutSensorModels(
    const v1::SensorCatalogue& request, const Who& who) {
  RETURN_IF_ERROR(catalogue_.Put(request, ActorOf(who)));
  around_.journal.WaitUntilWritten(kJournalWait);
  return v1::PutSensorModelsResponse();
}

absl::StatusOr<v1::Bed> Commands::Answer(const std::string& bed, const absl::Status& outcome) {
  RETURN_IF_ERROR(outcome);
  std::optional<v1::Bed> changed = around_.feed.FindBed(bed);
  around_.journal.WaitUntilWritten(kJournalWait);
  if (!changed) return absl::FailedPreconditionError(bed + " has just moved to another processor");
  return *std::move(changed);
}

}  // namespace oxiward::processor
