#ifndef OXIWARD_GATEWAY_WARD_DESK_H_
#define OXIWARD_GATEWAY_WARD_DESK_H_

#include <string>

#include <absl/status/statusor.h>

#include "gateway/ward/ward.h"
#include "libs/access/policy.h"

namespace oxiward::gateway {

// The ward as one caller may use it. JSON, FHIR and gRPC all come through here, so they share one
// set of access rules. station.proto says what each method does. Calls to a processor block.
class Desk {
 public:
  template <typename Message>
  using Reader = client::Station::Reader<Message>;

  Desk(Ward& ward, access::Identity who) : ward_(ward), who_(std::move(who)) {}

  const access::Identity& who() const { return who_; }

  // The request to give the ward's feed, narrowed to the caller's units.
  absl::StatusOr<v1::SubscribeRequest> ScopeSubscription(v1::SubscribeRequest request) const;
  absl::StatusOr<v1::ListBedsResponse> ListBeds(const v1::ListBedsRequest& request) const;
  absl::StatusOr<v1::Bed> GetBed(const std::string& bed) const;

  absl::StatusOr<v1::Alarm> Acknowledge(const v1::AcknowledgeRequest& request) const;
  absl::StatusOr<v1::Bed> UpdateSettings(const v1::UpdateSettingsRequest& request) const;
  absl::StatusOr<v1::Bed> Admit(const v1::AdmitRequest& request) const;
  absl::StatusOr<v1::Bed> Standby(const v1::StandbyRequest& request) const;
  absl::StatusOr<v1::Bed> Discharge(const v1::DischargeRequest& request) const;
  absl::StatusOr<v1::ReportFaultResponse> ReportFault(const v1::ReportFaultRequest& request) const;

  absl::Status GetTrends(const v1::GetTrendsRequest& request,
                         const Reader<v1::GetTrendsResponse>& reader) const;
  absl::StatusOr<v1::Summary> GetSummary(const v1::Period& request) const;
  absl::Status GetWaveform(const v1::Period& request, const Reader<v1::Waveform>& reader) const;
  absl::StatusOr<v1::ListAlarmsResponse> ListAlarms(const v1::ListAlarmsRequest& request) const;
  absl::StatusOr<v1::ReadAlarmLogResponse> ReadAlarmLog(
      const v1::ReadAlarmLogRequest& request) const;
  absl::StatusOr<v1::ListAuditResponse> ListAudit(const v1::ListAuditRequest& request) const;
  absl::StatusOr<v1::ListStaysResponse> ListStays(const v1::ListStaysRequest& request) const;
  absl::StatusOr<v1::ListSensorsResponse> ListSensors(const v1::Period& request) const;

  absl::StatusOr<v1::PutSensorModelsResponse> PutSensorModels(
      const v1::SensorCatalogue& request) const;
  absl::StatusOr<v1::SensorCatalogue> ListSensorModels(
      const v1::ListSensorModelsRequest& request) const;

 private:
  // A processor, acting for the caller, if the caller may make this call about this bed.
  absl::StatusOr<client::Station> History(access::Rpc rpc, const std::string& bed) const;

  template <typename Request>
  absl::StatusOr<v1::Bed> Command(access::Rpc rpc,
                                  absl::StatusOr<v1::Bed> (client::Station::*method)(const Request&)
                                      const,
                                  const Request& request) const;

  Ward& ward_;
  const access::Identity who_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_WARD_DESK_H_
