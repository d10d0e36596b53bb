#ifndef OXIWARD_LIBS_CLIENT_STATION_H_
#define OXIWARD_LIBS_CLIENT_STATION_H_

#include <functional>
#include <memory>
#include <string>

#include <absl/status/statusor.h>
#include <absl/time/time.h>
#include <grpcpp/channel.h>

#include "libs/access/security.h"
#include "oxiward/v1/station.pb.h"

namespace oxiward::client {

// Blocking calls to one server's Station service; station.proto says what each does. Cheap to copy,
// and thread-safe.
class Station {
 public:
  // Takes each message of a stream. An error ends the call, and is its result.
  template <typename Message>
  using Reader = std::function<absl::Status(const Message&)>;

  // Connects when first used. Under --insecure, calls carry the name of the system's user.
  static absl::StatusOr<Station> Dial(const access::Security& security, const std::string& address);

  // A copy whose calls are made on behalf of `who`, as only a gateway may.
  Station As(access::Identity who) const;
  // A copy with another deadline than 30 s for each call.
  Station WithTimeout(absl::Duration timeout) const;

  const std::string& address() const { return address_; }
  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }

  absl::StatusOr<v1::ListBedsResponse> ListBeds(const v1::ListBedsRequest& request) const;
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

  // For a Follower. It has no deadline: cancel `context` to end it.
  absl::Status Subscribe(grpc::ClientContext& context, const v1::SubscribeRequest& request,
                         const Reader<v1::SubscribeResponse>& reader) const;

 private:
  Station() = default;

  template <typename Response, typename Request, typename Method>
  absl::StatusOr<Response> Call(Method method, const Request& request) const;
  template <typename Response, typename Request, typename Method>
  absl::Status Read(Method method, grpc::ClientContext& context, const Request& request,
                    const Reader<Response>& reader) const;
  void SetDeadline(grpc::ClientContext& context) const;
  absl::Status Explain(const grpc::Status& status) const;

  std::string address_;
  std::shared_ptr<grpc::Channel> channel_;
  access::Identity who_;
  absl::Duration timeout_ = absl::Seconds(30);
};

}  // namespace oxiward::client

#endif  // OXIWARD_LIBS_CLIENT_STATION_H_
