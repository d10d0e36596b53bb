#include "services/exporter/log_reader.h"

#include <algorithm>

#include <spdlog/spdlog.h>

#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"
#include "libs/wire/time.h"

namespace oxiward::exporter {
namespace {

constexpr absl::Duration kLogPeriod = absl::Seconds(1);
constexpr absl::Duration kLogCallTimeout = absl::Seconds(5);
constexpr absl::Duration kMostCatchUpWait = absl::Seconds(2);
// A cleared alarm is remembered in case its events come again. By this time they will not.
constexpr absl::Duration kRememberCleared = absl::Hours(7 * 24);

}  // namespace

LogReader::LogReader(const client::Station& station, const Beds& beds, Intake& intake,
                     Outbox& outbox)
    : station_(station.WithTimeout(kLogCallTimeout)),
      beds_(beds),
      intake_(intake),
      outbox_(outbox),
      task_(kLogPeriod, [this] { Turn(); }) {}

void LogReader::CatchUp(absl::Time snapshot_time) {
  caught_up_.Reset();
  {
    const absl::MutexLock lock(&mutex_);
    new_snapshot_ = snapshot_time;
  }
  task_.Wake();
  caught_up_.WaitFor(kMostCatchUpWait);
}

void LogReader::Turn() {
  std::optional<absl::Time> snapshot_time;
  {
    const absl::MutexLock lock(&mutex_);
    snapshot_time = std::exchange(new_snapshot_, std::nullopt);
  }
  if (snapshot_time) last_snapshot_ = snapshot_time;
  if (!last_snapshot_) return;
  // The database that answers after a failure may be a restored one.
  absl::Status status = snapshot_time || failed_ ? PlaceCursor(*last_snapshot_) : absl::OkStatus();
  if (status.ok()) status = ReadToEnd();
  failed_ = !status.ok();
  trouble_.Note(status);
  if (snapshot_time) caught_up_.Set();
}

// A new exporter starts at the log's end: the hospital does not want the ward's whole past.
absl::Status LogReader::PlaceCursor(absl::Time snapshot_time) {
  ASSIGN_OR_RETURN(const std::optional<LogCursor> cursor, outbox_.cursor());
  // If the end cannot be had now, the time will have to tell old events from new.
  if (!cursor) RETURN_IF_ERROR(outbox_.SetCursor({.not_before = snapshot_time}));
  v1::ReadAlarmLogRequest request;
  request.set_skip_to_end(true);
  ASSIGN_OR_RETURN(const v1::ReadAlarmLogResponse end, station_.ReadAlarmLog(request));
  if (cursor && cursor->position <= end.position()) return absl::OkStatus();
  if (cursor) spdlog::warn("the alarm log has shrunk, as after a restore; going on from its end");
  return outbox_.SetCursor({.position = end.position()});
}

absl::Status LogReader::ReadToEnd() {
  ASSIGN_OR_RETURN(const std::optional<LogCursor> stored, outbox_.cursor());
  LogCursor cursor = stored.value_or(LogCursor{.not_before = *last_snapshot_});
  while (!runtime::StopRequested()) {
    v1::ReadAlarmLogRequest request;
    request.set_after(cursor.position);
    ASSIGN_OR_RETURN(const v1::ReadAlarmLogResponse page, station_.ReadAlarmLog(request));
    if (page.position() <= cursor.position) break;
    RETURN_IF_ERROR(TakePage(page, cursor.not_before));
    cursor.position = page.position();
    RETURN_IF_ERROR(outbox_.SetCursor(cursor));
  }
  return absl::OkStatus();
}

absl::Status LogReader::TakePage(const v1::ReadAlarmLogResponse& page, absl::Time not_before) {
  StayCache cache;
  absl::Time oldest = absl::InfiniteFuture();
  for (const v1::Alarm& event : page.events()) {
    const absl::Time time = wire::FromProto(event.time());
    oldest = std::min(oldest, time);
    ASSIGN_OR_RETURN(const bool wanted, intake_.Wants(event));
    if (!wanted || time < not_before) continue;
    ASSIGN_OR_RETURN(const Subject subject, LookUpSubject(event, cache));
    RETURN_IF_ERROR(intake_.AddEvent(event, subject, Intake::From::kLog));
  }
  if (page.events().empty()) return absl::OkStatus();
  return outbox_.ForgetAlarmsClearedBefore(oldest - kRememberCleared);
}

// The bed may have had other patients and other sources since the event.
absl::StatusOr<Subject> LogReader::LookUpSubject(const v1::Alarm& event, StayCache& cache) const {
  Subject subject = beds_.SubjectOf(event);
  if (event.bed().empty() || event.stay_id().empty()) return subject;
  const auto [entry, is_new] = cache.try_emplace(event.stay_id());
  StayFacts& facts = entry->second;
  if (is_new) {
    v1::ListStaysRequest request;
    request.set_stay_id(event.stay_id());
    ASSIGN_OR_RETURN(const v1::ListStaysResponse stays, station_.ListStays(request));
    facts.patient = stays.stays().empty() ? subject.patient : stays.stays(0).patient();
    v1::Period period;
    period.set_bed(event.bed());
    period.set_stay_id(event.stay_id());
    const auto sensors = station_.ListSensors(period);
    if (!sensors.ok() && !absl::IsNotFound(sensors.status())) return sensors.status();
    facts.sensors = sensors.value_or(v1::ListSensorsResponse());
  }
  subject.patient = facts.patient;
  for (int i = 0; i < facts.sensors.uses_size(); ++i) {
    const v1::ListSensorsResponse::Use& use = facts.sensors.uses(i);
    if (i > 0 && wire::FromProto(use.start()) > wire::FromProto(event.time())) break;
    subject.simulated = IsSimulated(use.source());
  }
  return subject;
}

}  // namespace oxiward::exporter
