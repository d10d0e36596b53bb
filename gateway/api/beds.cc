#include "gateway/api/exchange.h"
#include "gateway/api/handlers.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway::api {

Outcome ListBeds(const Call& call) {
  v1::ListBedsRequest request;
  RETURN_IF_ERROR(ReadQuery(call, request));
  return Respond(call.desk.ListBeds(request));
}

Outcome GetBed(const Call& call) {
  RETURN_IF_ERROR(RefuseQuery(call));
  return Respond(call.desk.GetBed(BedOf(call)));
}

Outcome UpdateSettings(const Call& call) {
  v1::UpdateSettingsRequest request;
  RETURN_IF_ERROR(ReadBody(call, *request.mutable_settings()));
  request.set_bed(BedOf(call));
  return Respond(call.desk.UpdateSettings(request));
}

Outcome Admit(const Call& call) {
  v1::AdmitRequest request;
  RETURN_IF_ERROR(ReadBody(call, request));
  request.set_bed(BedOf(call));
  return Respond(call.desk.Admit(request));
}

Outcome Standby(const Call& call) {
  v1::StandbyRequest request;
  RETURN_IF_ERROR(ReadBody(call, request));
  if (!request.has_duration()) return absl::InvalidArgumentError("give duration_s; 0 resumes");
  request.set_bed(BedOf(call));
  return Respond(call.desk.Standby(request));
}

Outcome Discharge(const Call& call) {
  RETURN_IF_ERROR(RefuseQuery(call));
  v1::DischargeRequest request;
  request.set_bed(BedOf(call));
  return Respond(call.desk.Discharge(request));
}

Outcome Acknowledge(const Call& call) {
  RETURN_IF_ERROR(RefuseQuery(call));
  v1::AcknowledgeRequest request;
  request.set_alarm_id(call.path.at("id"));
  return Respond(call.desk.Acknowledge(request));
}

Outcome ListSensorModels(const Call& call) {
  RETURN_IF_ERROR(RefuseQuery(call));
  return Respond(call.desk.ListSensorModels({}));
}

Outcome PutSensorModels(const Call& call) {
  v1::SensorCatalogue request;
  RETURN_IF_ERROR(ReadBody(call, request));
  RETURN_IF_ERROR(call.desk.PutSensorModels(request).status());
  return http::Response{.status = 204};
}

}  // namespace oxiward::gateway::api
