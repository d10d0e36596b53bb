#include "services/processor/station/station_service.h"

#include <utility>

#include "libs/access/policy.h"
#include "libs/feed/subscribe_call.h"
#include "libs/runtime/grpc_status.h"
#include "libs/runtime/status.h"
#include "oxiward/v1/station.grpc.pb.h"

namespace oxiward::processor {
namespace {

using access::Rpc;
using grpc::ServerContext;
using Who = access::Identity;

template <typename Response>
Lookups::Send<Response> SenderTo(grpc::ServerWriter<Response>* writer) {
  return [writer](const Response& response) {
    return writer->Write(response) ? absl::OkStatus() : absl::CancelledError();
  };
}

class StationService final
    : public v1::Station::WithCallbackMethod_Subscribe<v1::Station::Service> {
 public:
  explicit StationService(const StationParts& parts) : parts_(parts) {}

  grpc::ServerWriteReactor<v1::SubscribeResponse>* Subscribe(
      grpc::CallbackServerContext* context, const v1::SubscribeRequest* request) override {
    v1::SubscribeRequest scoped = *request;
    absl::StatusOr<Who> who = Permit(*context, Rpc::kSubscribe, "");
    const absl::Status allowed =
        who.ok() ? access::ScopeUnits(*who, *scoped.mutable_units()) : who.status();
    return feed::ServeSubscription(parts_.feed, scoped, [this, allowed, who = std::move(who)] {
      return allowed.ok() ? parts_.security.Recheck(*who) : allowed;
    });
  }

  grpc::Status ListBeds(ServerContext* context, const v1::ListBedsRequest* request,
                        v1::ListBedsResponse* response) override {
    return Answer(*context, Rpc::kListBeds, "", response,
                  [&](const Who& who) -> absl::StatusOr<v1::ListBedsResponse> {
                    auto units = request->units();
                    RETURN_IF_ERROR(access::ScopeUnits(who, units));
                    return parts_.feed.ListBeds({units.begin(), units.end()});
                  });
  }

  grpc::Status Acknowledge(ServerContext* context, const v1::AcknowledgeRequest* request,
                           v1::Alarm* response) override {
    return Answer(*context, Rpc::kAcknowledge, "", response,
                  [&](const Who& who) { return parts_.commands.Acknowledge(*request, who); });
  }

  grpc::Status UpdateSettings(ServerContext* context, const v1::UpdateSettingsRequest* request,
                              v1::Bed* response) override {
    return Answer(*context, Rpc::kUpdateSettings, request->bed(), response,
                  [&](const Who& who) { return parts_.commands.UpdateSettings(*request, who); });
  }

  grpc::Status Admit(ServerContext* context, const v1::AdmitRequest* request,
                     v1::Bed* response) override {
    return Answer(*context, Rpc::kAdmit, request->bed(), response,
                  [&](const Who& who) { return parts_.commands.Admit(*request, who); });
  }

  grpc::Status Standby(ServerContext* context, const v1::StandbyRequest* request,
                       v1::Bed* response) override {
    return Answer(*context, Rpc::kStandby, request->bed(), response,
                  [&](const Who& who) { return parts_.commands.Standby(*request, who); });
  }

  grpc::Status Discharge(ServerContext* context, const v1::DischargeRequest* request,
                         v1::Bed* response) override {
    return Answer(*context, Rpc::kDischarge, request->bed(), response,
                  [&](const Who& who) { return parts_.commands.Discharge(*request, who); });
  }

  grpc::Status ReportFault(ServerContext* context, const v1::ReportFaultRequest* request,
                           v1::ReportFaultResponse* response) override {
    return Answer(*context, Rpc::kReportFault, "", response,
                  [&](const Who&) { return parts_.commands.ReportFault(*request); });
  }

  grpc::Status GetTrends(ServerContext* context, const v1::GetTrendsRequest* request,
                         grpc::ServerWriter<v1::GetTrendsResponse>* writer) override {
    const absl::Status allowed =
        Permit(*context, Rpc::kGetTrends, request->period().bed()).status();
    return runtime::ToGrpc(allowed.ok() ? parts_.lookups.GetTrends(*request, SenderTo(writer))
                                        : allowed);
  }

  grpc::Status GetSummary(ServerContext* context, const v1::Period* request,
                          v1::Summary* response) override {
    return Answer(*context, Rpc::kGetSummary, request->bed(), response,
                  [&](const Who&) { return parts_.lookups.GetSummary(*request); });
  }

  grpc::Status GetWaveform(ServerContext* context, const v1::Period* request,
                           grpc::ServerWriter<v1::Waveform>* writer) override {
    const absl::Status allowed = Permit(*context, Rpc::kGetWaveform, request->bed()).status();
    return runtime::ToGrpc(allowed.ok() ? parts_.lookups.GetWaveform(*request, SenderTo(writer))
                                        : allowed);
  }

  grpc::Status ListAlarms(ServerContext* context, const v1::ListAlarmsRequest* request,
                          v1::ListAlarmsResponse* response) override {
    return Answer(*context, Rpc::kListAlarms, request->period().bed(), response,
                  [&](const Who&) { return parts_.lookups.ListAlarms(*request); });
  }

  grpc::Status ReadAlarmLog(ServerContext* context, const v1::ReadAlarmLogRequest* request,
                            v1::ReadAlarmLogResponse* response) override {
    return Answer(*context, Rpc::kReadAlarmLog, "", response,
                  [&](const Who& who) { return parts_.lookups.ReadAlarmLog(*request, who); });
  }

  grpc::Status ListAudit(ServerContext* context, const v1::ListAuditRequest* request,
                         v1::ListAuditResponse* response) override {
    return Answer(*context, Rpc::kListAudit, request->period().bed(), response,
                  [&](const Who&) { return parts_.lookups.ListAudit(*request); });
  }

  grpc::Status ListStays(ServerContext* context, const v1::ListStaysRequest* request,
                         v1::ListStaysResponse* response) override {
    return Answer(*context, Rpc::kListStays, request->bed(), response,
                  [&](const Who& who) { return parts_.lookups.ListStays(*request, who); });
  }

  grpc::Status ListSensors(ServerContext* context, const v1::Period* request,
                           v1::ListSensorsResponse* response) override {
    return Answer(*context, Rpc::kListSensors, request->bed(), response,
                  [&](const Who&) { return parts_.lookups.ListSensors(*request); });
  }

  grpc::Status PutSensorModels(ServerContext* context, const v1::SensorCatalogue* request,
                               v1::PutSensorModelsResponse* response) override {
    return Answer(*context, Rpc::kPutSensorModels, "", response,
                  [&](const Who& who) { return parts_.commands.PutSensorModels(*request, who); });
  }

  grpc::Status ListSensorModels(ServerContext* context, const v1::ListSensorModelsRequest*,
                                v1::SensorCatalogue* response) override {
    return Answer(*context, Rpc::kListSensorModels, "", response, [&](const Who&) {
      return absl::StatusOr<v1::SensorCatalogue>(parts_.catalogue.List());
    });
  }

 private:
  absl::StatusOr<Who> Permit(const grpc::ServerContextBase& context, Rpc rpc,
                             const std::string& bed) const {
    ASSIGN_OR_RETURN(Who who, parts_.security.Identify(context));
    RETURN_IF_ERROR(access::Authorize(who, rpc, bed));
    return who;
  }

  template <typename Response, typename Handler>
  grpc::Status Answer(const ServerContext& context, Rpc rpc, const std::string& bed,
                      Response* response, Handler handler) const {
    const absl::StatusOr<Who> who = Permit(context, rpc, bed);
    absl::StatusOr<Response> answer = who.ok() ? handler(*who) : who.status();
    if (!answer.ok()) return runtime::ToGrpc(answer.status());
    *response = *std::move(answer);
    return grpc::Status::OK;
  }

  const StationParts parts_;
};

}  // namespace

std::unique_ptr<grpc::Service> NewStationService(const StationParts& parts) {
  return std::make_unique<StationService>(parts);
}

}  // namespace oxiward::processor
