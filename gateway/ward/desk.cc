#include "gateway/ward/desk.h"

#include <algorithm>

#include "libs/runtime/status.h"
#include "libs/wire/ids.h"

namespace oxiward::gateway {
namespace {

using access::Rpc;

// A processor filters too. Doing it here as well keeps the gateway's promise its own.
template <typename Item>
void KeepVisible(const access::Identity& who, google::protobuf::RepeatedPtrField<Item>& items) {
  const auto hidden = [&](const Item& item) { return !access::MaySee(who, item.bed()); };
  items.erase(std::remove_if(items.begin(), items.end(), hidden), items.end());
}

}  // namespace

absl::StatusOr<v1::SubscribeRequest> Desk::ScopeSubscription(v1::SubscribeRequest request) const {
  RETURN_IF_ERROR(access::Authorize(who_, Rpc::kSubscribe));
  RETURN_IF_ERROR(access::ScopeUnits(who_, *request.mutable_units()));
  return request;
}

absl::StatusOr<v1::ListBedsResponse> Desk::ListBeds(const v1::ListBedsRequest& request) const {
  RETURN_IF_ERROR(access::Authorize(who_, Rpc::kListBeds));
  auto units = request.units();
  RETURN_IF_ERROR(access::ScopeUnits(who_, units));
  return ward_.feed().ListBeds({units.begin(), units.end()});
}

absl::StatusOr<v1::Bed> Desk::GetBed(const std::string& bed) const {
  RETURN_IF_ERROR(access::Authorize(who_, Rpc::kListBeds, bed));
  std::optional<v1::Bed> found = ward_.feed().FindBed(bed);
  if (!found) return absl::NotFoundError(absl::StrCat("there is no bed ", wire::Quote(bed)));
  return *std::move(found);
}

absl::StatusOr<v1::Alarm> Desk::Acknowledge(const v1::AcknowledgeRequest& request) const {
  RETURN_IF_ERROR(access::Authorize(who_, Rpc::kAcknowledge));
  const std::optional<v1::Alarm> alarm = ward_.feed().FindAlarm(request.alarm_id());
  if (!alarm) {
    return absl::NotFoundError(absl::StrCat("there is no alarm ", wire::Quote(request.alarm_id()),
                                            "; it may have been cleared"));
  }
  RETURN_IF_ERROR(access::Authorize(who_, Rpc::kAcknowledge, alarm->bed()));
  return ward_.Acknowledge(who_, *alarm);
}

template <typename Request>
absl::StatusOr<v1::Bed> Desk::Command(
    Rpc rpc, absl::StatusOr<v1::Bed> (client::Station::*method)(const Request&) const,
    const Request& request) const {
  RETURN_IF_ERROR(access::Authorize(who_, rpc, request.bed()));
  RETURN_IF_ERROR(wire::CheckBedId(request.bed()));
  ASSIGN_OR_RETURN(const client::Station processor, ward_.ForCommand(request.bed()));
  return (processor.As(who_).*method)(request);
}

absl::StatusOr<v1::Bed> Desk::UpdateSettings(const v1::UpdateSettingsRequest& request) const {
  return Command(Rpc::kUpdateSettings, &client::Station::UpdateSettings, request);
}

absl::StatusOr<v1::Bed> Desk::Admit(const v1::AdmitRequest& request) const {
  return Command(Rpc::kAdmit, &client::Station::Admit, request);
}

absl::StatusOr<v1::Bed> Desk::Standby(const v1::StandbyRequest& request) const {
  return Command(Rpc::kStandby, &client::Station::Standby, request);
}

absl::StatusOr<v1::Bed> Desk::Discharge(const v1::DischargeRequest& request) const {
  absl::StatusOr<v1::Bed> bed = Command(Rpc::kDischarge, &client::Station::Discharge, request);
  if (!bed.ok() && !absl::IsNotFound(bed.status())) return bed;
  // This is how a person ends the fault on a bed that every processor has forgotten.
  ward_.Release(request.bed());
  return bed.ok() ? bed : GetBed(request.bed());
}

absl::StatusOr<v1::ReportFaultResponse> Desk::ReportFault(
    const v1::ReportFaultRequest& request) const {
  RETURN_IF_ERROR(access::Authorize(who_, Rpc::kReportFault));
  ASSIGN_OR_RETURN(const std::vector<client::Station> live, ward_.LiveProcessors());
  ASSIGN_OR_RETURN(v1::ReportFaultResponse response, live.front().As(who_).ReportFault(request));
  // The others may have had reports while the first was away, and must stop expecting more. If
  // this fails, the next report repeats it.
  v1::ReportFaultRequest withdrawal;
  withdrawal.set_source(request.source());
  for (size_t i = 1; i < live.size(); ++i) live[i].As(who_).ReportFault(withdrawal).IgnoreError();
  return response;
}

absl::StatusOr<client::Station> Desk::History(Rpc rpc, const std::string& bed) const {
  RETURN_IF_ERROR(access::Authorize(who_, rpc, bed));
  ASSIGN_OR_RETURN(const client::Station processor, ward_.ForHistory(bed));
  return processor.As(who_);
}

absl::Status Desk::GetTrends(const v1::GetTrendsRequest& request,
                             const Reader<v1::GetTrendsResponse>& reader) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kGetTrends, request.period().bed()));
  return processor.GetTrends(request, reader);
}

absl::StatusOr<v1::Summary> Desk::GetSummary(const v1::Period& request) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kGetSummary, request.bed()));
  return processor.GetSummary(request);
}

absl::Status Desk::GetWaveform(const v1::Period& request,
                               const Reader<v1::Waveform>& reader) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kGetWaveform, request.bed()));
  return processor.GetWaveform(request, reader);
}

absl::StatusOr<v1::ListAlarmsResponse> Desk::ListAlarms(
    const v1::ListAlarmsRequest& request) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kListAlarms, request.period().bed()));
  return processor.ListAlarms(request);
}

absl::StatusOr<v1::ReadAlarmLogResponse> Desk::ReadAlarmLog(
    const v1::ReadAlarmLogRequest& request) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kReadAlarmLog, ""));
  ASSIGN_OR_RETURN(v1::ReadAlarmLogResponse response, processor.ReadAlarmLog(request));
  KeepVisible(who_, *response.mutable_events());
  return response;
}

absl::StatusOr<v1::ListAuditResponse> Desk::ListAudit(const v1::ListAuditRequest& request) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kListAudit, request.period().bed()));
  return processor.ListAudit(request);
}

absl::StatusOr<v1::ListStaysResponse> Desk::ListStays(const v1::ListStaysRequest& request) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kListStays, request.bed()));
  ASSIGN_OR_RETURN(v1::ListStaysResponse response, processor.ListStays(request));
  KeepVisible(who_, *response.mutable_stays());
  return response;
}

absl::StatusOr<v1::ListSensorsResponse> Desk::ListSensors(const v1::Period& request) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kListSensors, request.bed()));
  return processor.ListSensors(request);
}

absl::StatusOr<v1::PutSensorModelsResponse> Desk::PutSensorModels(
    const v1::SensorCatalogue& request) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kPutSensorModels, ""));
  return processor.PutSensorModels(request);
}

absl::StatusOr<v1::SensorCatalogue> Desk::ListSensorModels(
    const v1::ListSensorModelsRequest& request) const {
  ASSIGN_OR_RETURN(const auto processor, History(Rpc::kListSensorModels, ""));
  return processor.ListSensorModels(request);
}

}  // namespace oxiward::gateway
