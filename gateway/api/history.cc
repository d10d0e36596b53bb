#include "gateway/api/exchange.h"
#include "gateway/api/handlers.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway::api {
namespace {

// Each is a few megabytes of JSON, and several times what a screen can draw.
constexpr int kMaxTrendPoints = 20'000;
constexpr int kMaxWaveformValues = 500'000;

absl::StatusOr<v1::Period> ReadPeriod(const Call& call) {
  v1::Period period;
  RETURN_IF_ERROR(ReadQuery(call, period, &period));
  return period;
}

}  // namespace

Outcome GetTrends(const Call& call) {
  v1::GetTrendsRequest request;
  RETURN_IF_ERROR(ReadQuery(call, request, request.mutable_period()));
  v1::GetTrendsResponse whole;
  RETURN_IF_ERROR(call.desk.GetTrends(request, [&](const v1::GetTrendsResponse& part) {
    whole.MergeFrom(part);
    if (whole.points_size() <= kMaxTrendPoints) return absl::OkStatus();
    return absl::InvalidArgumentError(absl::StrCat(
        "that is over ", kMaxTrendPoints, " points; ask for a shorter period or a longer step_s"));
  }));
  return JsonResponse(ToJson(whole));
}

Outcome GetSummary(const Call& call) {
  ASSIGN_OR_RETURN(const v1::Period period, ReadPeriod(call));
  return Respond(call.desk.GetSummary(period));
}

Outcome GetWaveform(const Call& call) {
  ASSIGN_OR_RETURN(const v1::Period period, ReadPeriod(call));
  JsonWriter out;
  out.Object().Key("runs").Array();
  int values = 0;
  RETURN_IF_ERROR(call.desk.GetWaveform(period, [&](const v1::Waveform& run) {
    for (const v1::ChannelSamples& channel : run.channels()) values += channel.values_size();
    if (values > kMaxWaveformValues) {
      return absl::InvalidArgumentError(
          absl::StrCat("that is over ", kMaxWaveformValues, " values; ask for a shorter period"));
    }
    WriteJson(run, out);
    return absl::OkStatus();
  }));
  return JsonResponse(out.EndArray().EndObject().Take());
}

Outcome ListAlarms(const Call& call) {
  v1::ListAlarmsRequest request;
  RETURN_IF_ERROR(ReadQuery(call, request, request.mutable_period()));
  return Respond(call.desk.ListAlarms(request));
}

Outcome ListAudit(const Call& call) {
  v1::ListAuditRequest request;
  RETURN_IF_ERROR(ReadQuery(call, request, request.mutable_period()));
  return Respond(call.desk.ListAudit(request));
}

Outcome ListSensors(const Call& call) {
  ASSIGN_OR_RETURN(const v1::Period period, ReadPeriod(call));
  return Respond(call.desk.ListSensors(period));
}

Outcome ListStays(const Call& call) {
  RETURN_IF_ERROR(RefuseQuery(call));
  v1::ListStaysRequest request;
  request.set_bed(BedOf(call));
  return Respond(call.desk.ListStays(request));
}

}  // namespace oxiward::gateway::api
