#include "libs/client/station.h"

#include <utility>

#include "libs/runtime/grpc_status.h"
#include "libs/runtime/status.h"
#include "oxiward/v1/station.grpc.pb.h"

namespace oxiward::client {

using Stub = v1::Station::Stub;

absl::StatusOr<Station> Station::Dial(const access::Security& security,
                                      const std::string& address) {
  Station station;
  station.address_ = address;
  ASSIGN_OR_RETURN(station.channel_, security.Dial(address));
  if (security.insecure()) station.who_ = security.self();
  return station;
}

Station Station::As(access::Identity who) const {
  Station copy = *this;
  copy.who_ = std::move(who);
  return copy;
}

Station Station::WithTimeout(absl::Duration timeout) const {
  Station copy = *this;
  copy.timeout_ = timeout;
  return copy;
}

void Station::SetDeadline(grpc::ClientContext& context) const {
  if (timeout_ == absl::InfiniteDuration()) return;
  // A span, so that the wall clock plays no part.
  context.set_deadline(gpr_time_from_millis(absl::ToInt64Milliseconds(timeout_), GPR_TIMESPAN));
}

absl::Status Station::Explain(const grpc::Status& status) const {
  const bool unreachable = status.error_code() == grpc::StatusCode::UNAVAILABLE &&
                           channel_->GetState(false) == GRPC_CHANNEL_TRANSIENT_FAILURE;
  if (unreachable) {
    return absl::UnavailableError(absl::StrCat("cannot connect to ", address_,
                                               "; check that it is running, and that both ends use "
                                               "--insecure or the same site's --certs (",
                                               status.error_message(), ")"));
  }
  if (status.error_code() == grpc::StatusCode::DEADLINE_EXCEEDED) {
    return absl::DeadlineExceededError(
        absl::StrCat(address_, " did not answer within ", absl::FormatDuration(timeout_)));
  }
  return runtime::FromGrpc(status);
}

template <typename Response, typename Request, typename Method>
absl::StatusOr<Response> Station::Call(Method method, const Request& request) const {
  grpc::ClientContext context;
  access::ActFor(who_, context);
  SetDeadline(context);
  Response response;
  RETURN_IF_ERROR(Explain((Stub(channel_).*method)(&context, request, &response)));
  return response;
}

template <typename Response, typename Request, typename Method>
absl::Status Station::Read(Method method, grpc::ClientContext& context, const Request& request,
                           const Reader<Response>& reader) const {
  access::ActFor(who_, context);
  Stub stub(channel_);
  const auto stream = (stub.*method)(&context, request);
  absl::Status status;
  Response response;
  while (status.ok() && stream->Read(&response)) status = reader(response);
  if (!status.ok()) {
    context.TryCancel();
    while (stream->Read(&response)) continue;  // Finish requires that nothing is left to read.
  }
  status.Update(Explain(stream->Finish()));
  return status;
}

absl::StatusOr<v1::ListBedsResponse> Station::ListBeds(const v1::ListBedsRequest& request) const {
  return Call<v1::ListBedsResponse>(&Stub::ListBeds, request);
}

absl::StatusOr<v1::Alarm> Station::Acknowledge(const v1::AcknowledgeRequest& request) const {
  return Call<v1::Alarm>(&Stub::Acknowledge, request);
}

absl::StatusOr<v1::Bed> Station::UpdateSettings(const v1::UpdateSettingsRequest& request) const {
  return Call<v1::Bed>(&Stub::UpdateSettings, request);
}

absl::StatusOr<v1::Bed> Station::Admit(const v1::AdmitRequest& request) const {
  return Call<v1::Bed>(&Stub::Admit, request);
}

absl::StatusOr<v1::Bed> Station::Standby(const v1::StandbyRequest& request) const {
  return Call<v1::Bed>(&Stub::Standby, request);
}

absl::StatusOr<v1::Bed> Station::Discharge(const v1::DischargeRequest& request) const {
  return Call<v1::Bed>(&Stub::Discharge, request);
}

absl::StatusOr<v1::ReportFaultResponse> Station::ReportFault(
    const v1::ReportFaultRequest& request) const {
  return Call<v1::ReportFaultResponse>(&Stub::ReportFault, request);
}

absl::StatusOr<v1::Summary> Station::GetSummary(const v1::Period& request) const {
  return Call<v1::Summary>(&Stub::GetSummary, request);
}

absl::StatusOr<v1::ListAlarmsResponse> Station::ListAlarms(
    const v1::ListAlarmsRequest& request) const {
  return Call<v1::ListAlarmsResponse>(&Stub::ListAlarms, request);
}

absl::StatusOr<v1::ReadAlarmLogResponse> Station::ReadAlarmLog(
    const v1::ReadAlarmLogRequest& request) const {
  return Call<v1::ReadAlarmLogResponse>(&Stub::ReadAlarmLog, request);
}

absl::StatusOr<v1::ListAuditResponse> Station::ListAudit(
    const v1::ListAuditRequest& request) const {
  return Call<v1::ListAuditResponse>(&Stub::ListAudit, request);
}

absl::StatusOr<v1::ListStaysResponse> Station::ListStays(
    const v1::ListStaysRequest& request) const {
  return Call<v1::ListStaysResponse>(&Stub::ListStays, request);
}

absl::StatusOr<v1::ListSensorsResponse> Station::ListSensors(const v1::Period& request) const {
  return Call<v1::ListSensorsResponse>(&Stub::ListSensors, request);
}

absl::StatusOr<v1::PutSensorModelsResponse> Station::PutSensorModels(
    const v1::SensorCatalogue& request) const {
  return Call<v1::PutSensorModelsResponse>(&Stub::PutSensorModels, request);
}

absl::StatusOr<v1::SensorCatalogue> Station::ListSensorModels(
    const v1::ListSensorModelsRequest& request) const {
  return Call<v1::SensorCatalogue>(&Stub::ListSensorModels, request);
}

absl::Status Station::GetTrends(const v1::GetTrendsRequest& request,
                                const Reader<v1::GetTrendsResponse>& reader) const {
  grpc::ClientContext context;
  SetDeadline(context);
  return Read(&Stub::GetTrends, context, request, reader);
}

absl::Status Station::GetWaveform(const v1::Period& request,
                                  const Reader<v1::Waveform>& reader) const {
  grpc::ClientContext context;
  SetDeadline(context);
  return Read(&Stub::GetWaveform, context, request, reader);
}

absl::Status Station::Subscribe(grpc::ClientContext& context, const v1::SubscribeRequest& request,
                                const Reader<v1::SubscribeResponse>& reader) const {
  return Read(&Stub::Subscribe, context, request, reader);
}

}  // namespace oxiward::client
