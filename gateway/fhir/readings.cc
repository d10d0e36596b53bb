#include "gateway/fhir/readings.h"

#include <algorithm>

#include "libs/runtime/status.h"
#include "libs/wire/time.h"

namespace oxiward::gateway::fhir {
namespace {

// A processor reads only forward, so going backward takes one of these at a time.
constexpr absl::Duration kWindow = absl::Hours(1);

// Stops at `most` points.
absl::StatusOr<v1::GetTrendsResponse> ReadPoints(const Desk& desk, const v1::Period& period,
                                                 absl::Duration step, size_t most = SIZE_MAX) {
  v1::GetTrendsRequest request;
  *request.mutable_period() = period;
  request.set_step_s(absl::ToInt64Seconds(step));
  v1::GetTrendsResponse whole;
  const auto enough = [&] { return static_cast<size_t>(whole.points_size()) >= most; };
  const absl::Status status = desk.GetTrends(request, [&](const v1::GetTrendsResponse& part) {
    whole.MergeFrom(part);
    return enough() ? absl::CancelledError("") : absl::OkStatus();
  });
  if (!status.ok() && !enough()) return status;
  return whole;
}

absl::Time TimeOf(const v1::TrendPoint& point) { return wire::FromProto(point.reading().time()); }

}  // namespace

v1::Period ToPeriod(const Seconds& seconds) {
  v1::Period period;
  period.set_bed(seconds.stay.bed());
  period.set_stay_id(seconds.stay.id());
  if (seconds.start != absl::InfinitePast()) *period.mutable_start() = wire::ToProto(seconds.start);
  if (seconds.end != absl::InfiniteFuture()) *period.mutable_end() = wire::ToProto(seconds.end);
  return period;
}

absl::StatusOr<std::vector<v1::Reading>> ReadOldest(const Desk& desk, const Seconds& seconds,
                                                    size_t count) {
  std::vector<v1::Reading> readings;
  if (seconds.start >= seconds.end) return readings;
  ASSIGN_OR_RETURN(const auto found, ReadPoints(desk, ToPeriod(seconds), absl::Seconds(1), count));
  for (const v1::TrendPoint& point : found.points()) {
    const bool inside = TimeOf(point) >= seconds.start && TimeOf(point) < seconds.end;
    if (inside && readings.size() < count) readings.push_back(point.reading());
  }
  return readings;
}

absl::StatusOr<std::vector<v1::Reading>> ReadNewest(const Desk& desk, Seconds seconds,
                                                    size_t count) {
  std::vector<v1::Reading> readings;
  if (seconds.stay.has_start()) {
    seconds.start = std::max(seconds.start, wire::FromProto(seconds.stay.start()));
  }
  if (seconds.stay.has_end()) {
    seconds.end = std::min(seconds.end, wire::FromProto(seconds.stay.end()));
  }
  while (readings.size() < count && seconds.start < seconds.end) {
    v1::Period window = ToPeriod(seconds);
    window.clear_start();
    *window.mutable_last() = wire::ToProto(kWindow);
    ASSIGN_OR_RETURN(const auto found, ReadPoints(desk, window, absl::Seconds(1)));
    for (auto point = found.points().rbegin(); point != found.points().rend(); ++point) {
      const bool inside = TimeOf(*point) >= seconds.start && TimeOf(*point) < seconds.end;
      if (inside && readings.size() < count) readings.push_back(point->reading());
    }
    seconds.end = std::min(seconds.end - kWindow, wire::FromProto(found.period().start()));
    if (!found.points().empty() || seconds.start >= seconds.end) continue;
    // A gap may be months long. One coarse read finds its other side.
    ASSIGN_OR_RETURN(const auto coarse, ReadPoints(desk, ToPeriod(seconds), kWindow));
    if (coarse.points().empty()) break;
    seconds.end = std::min(seconds.end, TimeOf(*coarse.points().rbegin()) + kWindow);
  }
  return readings;
}

}  // namespace oxiward::gateway::fhir
