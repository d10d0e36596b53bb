#include "services/processor/station/lookups.h"

#include <algorithm>

#include <absl/strings/str_cat.h>

#include "libs/access/policy.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"
#include "libs/wire/time.h"
#include "services/processor/beds/tenancy.h"
#include "services/processor/station/trends.h"

namespace oxiward::processor {
namespace {

constexpr int kPointsInResponse = 5000;
constexpr absl::Duration kLongestWaveform = absl::Hours(24);

absl::StatusOr<int> LimitOf(uint32_t limit) {
  constexpr uint32_t kUsual = 200;
  constexpr uint32_t kMost = 10'000;
  if (limit > kMost) return absl::InvalidArgumentError(absl::StrCat("limit is at most ", kMost));
  return limit == 0 ? kUsual : limit;
}

// The part of `stay` that `period` asks for, where the bed has got as far as `present`.
absl::StatusOr<Span> SpanOf(const v1::Period& period, const v1::Stay& stay, absl::Time present) {
  Span span{period.bed()};
  if (period.has_end()) span.end = wire::FromProto(period.end());
  if (period.has_start()) span.start = wire::FromProto(period.start());
  if (span.start > span.end) return absl::InvalidArgumentError("the period ends before it starts");
  if (stay.has_end()) span.end = std::min(span.end, wire::FromProto(stay.end()));
  if (period.has_last()) {
    const absl::Duration last = wire::FromProto(period.last());
    if (period.has_start() || last <= absl::ZeroDuration()) {
      return absl::InvalidArgumentError("`last` must be above zero, and cannot go with `start`");
    }
    if (span.end == absl::InfiniteFuture()) span.end = present;
    span.start = span.end - last;
  }
  if (stay.has_start()) span.start = std::max(span.start, wire::FromProto(stay.start()));
  // Nothing is older, and PostgreSQL has no year 0.
  for (absl::Time* bound : {&span.start, &span.end}) {
    if (*bound != absl::InfinitePast()) *bound = std::max(*bound, absl::UnixEpoch());
  }
  return span;
}

template <typename Item>
void KeepVisible(const access::Identity& who, google::protobuf::RepeatedPtrField<Item>& items) {
  const auto hidden = [&](const Item& item) { return !access::MaySee(who, item.bed()); };
  items.erase(std::remove_if(items.begin(), items.end(), hidden), items.end());
}

}  // namespace

absl::StatusOr<Lookups::Resolved> Lookups::Resolve(const v1::Period& period) {
  RETURN_IF_ERROR(wire::CheckBedId(period.bed()));
  const std::optional<stored::BedState> bed = ward_.StateOf(period.bed());
  if (!bed) return ward_.Find(period.bed()).status();
  v1::Stay stay = bed->care().stay();
  if (!period.stay_id().empty() && period.stay_id() != stay.id()) {
    RETURN_IF_ERROR(wire::CheckToken("stay_id", period.stay_id()));
    v1::ListStaysRequest request;
    request.set_bed(period.bed());
    request.set_stay_id(period.stay_id());
    ASSIGN_OR_RETURN(const v1::ListStaysResponse found, history_.ListStays(request));
    if (found.stays().empty()) {
      return absl::NotFoundError(absl::StrCat(period.bed(), " has no stay ", period.stay_id()));
    }
    stay = found.stays(0);
    // The database may not have heard yet that it has ended.
    if (!stay.has_end() && bed->care().stay().start().seconds() > stay.start().seconds()) {
      *stay.mutable_end() = bed->care().stay().start();
    }
  }
  const absl::Time present =
      absl::FromUnixSeconds(absl::ToUnixSeconds(PresentOf(*bed, around_.wall_now())) + 1);
  Resolved resolved;
  ASSIGN_OR_RETURN(resolved.span, SpanOf(period, stay, present));
  const Span& span = resolved.span;
  resolved.period.set_bed(period.bed());
  resolved.period.set_stay_id(stay.id());
  if (span.start != absl::InfinitePast())
    *resolved.period.mutable_start() = wire::ToProto(span.start);
  *resolved.period.mutable_end() =
      wire::ToProto(std::max(span.start, span.end == absl::InfiniteFuture() ? present : span.end));
  return resolved;
}

absl::StatusOr<Lookups::Resolved> Lookups::ResolveForLog(const v1::Period& period) {
  if (!period.bed().empty()) return Resolve(period);
  ASSIGN_OR_RETURN(Span span, SpanOf(period, {}, around_.wall_now()));
  return Resolved{std::move(span), period};
}

template <typename Visit, typename AfterChunk>
absl::Status Lookups::ReadSeconds(const Span& span, Visit visit, AfterChunk after_each_chunk) {
  // The whole seconds at or after each bound.
  const auto round_up = [](absl::Time time) {
    return absl::ToUnixSeconds(time + absl::Seconds(1) - absl::Nanoseconds(1));
  };
  const int64_t first = round_up(span.start);
  const int64_t end = round_up(span.end);
  return history_.ReadTrend(span, [&](std::span<const TrendChunk> chunks) {
    for (const TrendChunk& chunk : chunks) {
      for (int64_t second = std::max(first, chunk.start()); chunk.Covers(second) && second < end;
           ++second) {
        if (const std::optional<oximetry::Reading> reading = chunk.Get(second)) visit(*reading);
      }
      RETURN_IF_ERROR(after_each_chunk());
    }
    return absl::OkStatus();
  });
}

absl::Status Lookups::GetTrends(const v1::GetTrendsRequest& request,
                                const Send<v1::GetTrendsResponse>& send) {
  ASSIGN_OR_RETURN(const Resolved resolved, Resolve(request.period()));
  TrendReducer reducer(request.step_s());
  v1::GetTrendsResponse response;
  *response.mutable_period() = resolved.period;
  RETURN_IF_ERROR(ReadSeconds(
      resolved.span, [&](const oximetry::Reading& reading) { reducer.Add(reading, response); },
      [&] {
        if (response.points_size() < kPointsInResponse) return absl::OkStatus();
        absl::Status sent = send(response);
        response.Clear();
        return sent;
      }));
  reducer.Finish(response);
  return send(response);
}

absl::StatusOr<v1::Summary> Lookups::GetSummary(const v1::Period& period) {
  ASSIGN_OR_RETURN(const Resolved resolved, Resolve(period));
  Summarizer summarizer;
  RETURN_IF_ERROR(ReadSeconds(
      resolved.span, [&](const oximetry::Reading& reading) { summarizer.Add(reading); },
      absl::OkStatus));
  v1::Summary summary = summarizer.Finish();
  *summary.mutable_period() = resolved.period;
  return summary;
}

absl::Status Lookups::GetWaveform(const v1::Period& period, const Send<v1::Waveform>& send) {
  ASSIGN_OR_RETURN(const Resolved resolved, Resolve(period));
  if (wire::FromProto(resolved.period.end()) - resolved.span.start > kLongestWaveform) {
    return absl::InvalidArgumentError("ask for at most 24 h of waveform at a time");
  }
  return history_.ReadWaveform(resolved.span, send);
}

absl::StatusOr<v1::ListAlarmsResponse> Lookups::ListAlarms(const v1::ListAlarmsRequest& request) {
  ASSIGN_OR_RETURN(const int limit, LimitOf(request.limit()));
  ASSIGN_OR_RETURN(const Resolved resolved, ResolveForLog(request.period()));
  ASSIGN_OR_RETURN(v1::ListAlarmsResponse response, history_.ListAlarms(resolved.span, limit));
  // One that began before the period may be an earlier patient's, or have had its end lost.
  const auto foreign = [&](const v1::Alarm& alarm) {
    const absl::Time start = resolved.span.start;
    if (wire::FromProto(alarm.onset()) >= start || around_.feed.FindAlarm(alarm.id())) return false;
    return alarm.stay_id() != resolved.period.stay_id() || wire::FromProto(alarm.time()) < start;
  };
  auto& alarms = *response.mutable_alarms();
  alarms.erase(std::remove_if(alarms.begin(), alarms.end(), foreign), alarms.end());
  return response;
}

absl::StatusOr<v1::ListAuditResponse> Lookups::ListAudit(const v1::ListAuditRequest& request) {
  ASSIGN_OR_RETURN(const int limit, LimitOf(request.limit()));
  ASSIGN_OR_RETURN(const Resolved resolved, ResolveForLog(request.period()));
  return history_.ListAudit(resolved.span, limit);
}

absl::StatusOr<v1::ListSensorsResponse> Lookups::ListSensors(const v1::Period& period) {
  ASSIGN_OR_RETURN(const Resolved resolved, Resolve(period));
  return history_.ListSensors(resolved.span);
}

absl::StatusOr<v1::ReadAlarmLogResponse> Lookups::ReadAlarmLog(
    const v1::ReadAlarmLogRequest& request, const access::Identity& who) {
  ASSIGN_OR_RETURN(v1::ReadAlarmLogResponse response, history_.ReadAlarmLog(request));
  KeepVisible(who, *response.mutable_events());
  return response;
}

absl::StatusOr<v1::ListStaysResponse> Lookups::ListStays(const v1::ListStaysRequest& request,
                                                         const access::Identity& who) {
  if (request.bed().empty() && request.patient_id().empty() && request.stay_id().empty()) {
    return absl::InvalidArgumentError("give a bed, a patient_id or a stay_id");
  }
  ASSIGN_OR_RETURN(v1::ListStaysResponse response, history_.ListStays(request));
  KeepVisible(who, *response.mutable_stays());
  return response;
}

}  // namespace oxiward::processor
