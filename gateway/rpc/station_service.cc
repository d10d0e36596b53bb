#include "gateway/rpc/station_service.h"

#include <atomic>

#include <absl/cleanup/cleanup.h>

#include "gateway/ward/desk.h"
#include "libs/feed/subscribe_call.h"
#include "libs/runtime/grpc_status.h"
#include "libs/runtime/status.h"
#include "oxiward/v1/station.grpc.pb.h"

namespace oxiward::gateway {
namespace {

using grpc::ServerContext;

class RefusedSubscription final : public grpc::ServerWriteReactor<v1::SubscribeResponse> {
 public:
  explicit RefusedSubscription(const absl::Status& status) { Finish(runtime::ToGrpc(status)); }
  void OnDone() override { delete this; }
};

// Subscriptions are many and long, so they use callbacks. The rest wait for a processor on one of
// gRPC's threads.
class StationService final
    : public v1::Station::WithCallbackMethod_Subscribe<v1::Station::Service> {
 public:
  StationService(Ward& ward, const access::Security& security) : ward_(ward), security_(security) {}

  using WithCallbackMethod_Subscribe::Subscribe;
  grpc::ServerWriteReactor<v1::SubscribeResponse>* Subscribe(
      grpc::CallbackServerContext* context, const v1::SubscribeRequest* request) override {
    const absl::StatusOr<access::Identity> who = security_.Identify(*context);
    if (!who.ok()) return new RefusedSubscription(who.status());
    const auto scoped = Desk(ward_, *who).ScopeSubscription(*request);
    if (!scoped.ok()) return new RefusedSubscription(scoped.status());
    return feed::ServeSubscription(ward_.feed(), *scoped,
                                   [this, caller = *who] { return security_.Recheck(caller); });
  }

  grpc::Status ListBeds(ServerContext* context, const v1::ListBedsRequest* request,
                        v1::ListBedsResponse* response) override {
    return runtime::ToGrpc(Answer(*context, &Desk::ListBeds, *request, *response));
  }
  grpc::Status Acknowledge(ServerContext* context, const v1::AcknowledgeRequest* request,
                           v1::Alarm* response) override {
    return runtime::ToGrpc(Answer(*context, &Desk::Acknowledge, *request, *response));
  }
  grpc::Status UpdateSettings(ServerContext* context, const v1::UpdateSettingsRequest* request,
                              v1::Bed* response) override {
    return runtime::ToGrpc(Answer(*context, &Desk::UpdateSettings, *request, *response));
  }
  grpc::Status Admit(ServerContext* context, const v1::AdmitRequest* request,
                     v1::Bed* response) override {
    return runtime::ToGrpc(Answer(*context, &Desk::Admit, *request, *response));
  }
  grpc::Status Standby(ServerContext* context, const v1::StandbyRequest* request,
                       v1::Bed* response) override {
    return runtime::ToGrpc(Answer(*context, &Desk::Standby, *request, *response));
  }
  grpc::Status Discharge(ServerContext* context, const v1::DischargeRequest* request,
                         v1::Bed* response) override {
    return runtime::ToGrpc(Answer(*context, &Desk::Discharge, *request, *response));
  }
  grpc::Status ReportFault(ServerContext* context, const v1::ReportFaultRequest* request,
                           v1::ReportFaultResponse* response) override {
    return runtime::ToGrpc(Answer(*context, &Desk::ReportFault, *request, *response));
  }
  grpc::Status GetTrends(ServerContext* context, const v1::GetTrendsRequest* request,
                         grpc::ServerWriter<v1::GetTrendsResponse>* writer) override {
    return Limited([&] { return Relay(*context, &Desk::GetTrends, *request, *writer); });
  }
  grpc::Status GetSummary(ServerContext* context, const v1::Period* request,
                          v1::Summary* response) override {
    return Limited([&] { return Answer(*context, &Desk::GetSummary, *request, *response); });
  }
  grpc::Status GetWaveform(ServerContext* context, const v1::Period* request,
                           grpc::ServerWriter<v1::Waveform>* writer) override {
    return Limited([&] { return Relay(*context, &Desk::GetWaveform, *request, *writer); });
  }
  grpc::Status ListAlarms(ServerContext* context, const v1::ListAlarmsRequest* request,
                          v1::ListAlarmsResponse* response) override {
    return Limited([&] { return Answer(*context, &Desk::ListAlarms, *request, *response); });
  }
  grpc::Status ReadAlarmLog(ServerContext* context, const v1::ReadAlarmLogRequest* request,
                            v1::ReadAlarmLogResponse* response) override {
    return Limited([&] { return Answer(*context, &Desk::ReadAlarmLog, *request, *response); });
  }
  grpc::Status ListAudit(ServerContext* context, const v1::ListAuditRequest* request,
                         v1::ListAuditResponse* response) override {
    return Limited([&] { return Answer(*context, &Desk::ListAudit, *request, *response); });
  }
  grpc::Status ListStays(ServerContext* context, const v1::ListStaysRequest* request,
                         v1::ListStaysResponse* response) override {
    return Limited([&] { return Answer(*context, &Desk::ListStays, *request, *response); });
  }
  grpc::Status ListSensors(ServerContext* context, const v1::Period* request,
                           v1::ListSensorsResponse* response) override {
    return Limited([&] { return Answer(*context, &Desk::ListSensors, *request, *response); });
  }
  grpc::Status PutSensorModels(ServerContext* context, const v1::SensorCatalogue* request,
                               v1::PutSensorModelsResponse* response) override {
    return Limited([&] { return Answer(*context, &Desk::PutSensorModels, *request, *response); });
  }
  grpc::Status ListSensorModels(ServerContext* context, const v1::ListSensorModelsRequest* request,
                                v1::SensorCatalogue* response) override {
    return Limited([&] { return Answer(*context, &Desk::ListSensorModels, *request, *response); });
  }

 private:
  template <typename Method, typename Request, typename Response>
  absl::Status Answer(const ServerContext& context, Method method, const Request& request,
                      Response& response) {
    ASSIGN_OR_RETURN(access::Identity who, security_.Identify(context));
    ASSIGN_OR_RETURN(response, (Desk(ward_, std::move(who)).*method)(request));
    return absl::OkStatus();
  }

  template <typename Method, typename Request, typename Message>
  absl::Status Relay(const ServerContext& context, Method method, const Request& request,
                     grpc::ServerWriter<Message>& writer) {
    ASSIGN_OR_RETURN(access::Identity who, security_.Identify(context));
    return (Desk(ward_, std::move(who)).*method)(request, [&](const Message& message) {
      return writer.Write(message) ? absl::OkStatus() : absl::CancelledError("the caller has gone");
    });
  }

  grpc::Status Limited(const std::function<absl::Status()>& call) {
    const absl::Cleanup leave = [this] { --history_calls_; };
    if (++history_calls_ <= kMaxHistoryCalls) return runtime::ToGrpc(call());
    return {grpc::StatusCode::RESOURCE_EXHAUSTED,
            absl::StrCat(kMaxHistoryCalls, " calls for history are under way; try again shortly")};
  }

  Ward& ward_;
  const access::Security& security_;
  std::atomic<int> history_calls_ = 0;
};

}  // namespace

std::unique_ptr<grpc::Service> NewStationService(Ward& ward, const access::Security& security) {
  return std::make_unique<StationService>(ward, security);
}

}  // namespace oxiward::gateway
