#include "services/processor/store/history.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <google/protobuf/util/json_util.h>

#include "libs/runtime/status.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"
#include "services/processor/store/waveform_codec.h"

namespace oxiward::processor {
namespace {

constexpr absl::Duration kReadTimeout = absl::Seconds(20);
// No row of waveform is longer: it ends with the block that completes a trend chunk.
constexpr absl::Duration kLongestWave = absl::Seconds(30);

// Drops the samples outside [from, to). Stored times are rounded to a microsecond, so a sample
// within a few of a bound counts as on it.
void Trim(v1::Waveform& wave, absl::Time from, absl::Time to) {
  constexpr absl::Duration kRounding = absl::Microseconds(5);
  const absl::Time start = wire::FromProto(wave.start());
  const int length = wave.channels(0).values_size();
  const auto index_of = [&](absl::Time time) {
    const double index = absl::ToDoubleSeconds(time - start - kRounding) * wave.rate_hz();
    return static_cast<int>(std::clamp<double>(std::ceil(index), 0, length));
  };
  const int first = index_of(from);
  const int end = std::max(first, index_of(to));
  for (v1::ChannelSamples& channel : *wave.mutable_channels()) {
    auto& values = *channel.mutable_values();
    values.Truncate(end);
    values.erase(values.begin(), values.begin() + first);
  }
  *wave.mutable_start() = wire::ToProto(start + absl::Seconds(first / wave.rate_hz()));
}

void AddAlarm(const std::string& bytes, google::protobuf::RepeatedPtrField<v1::Alarm>& alarms) {
  if (!alarms.Add()->ParseFromString(bytes)) alarms.RemoveLast();
}

}  // namespace

History::History(const std::string& url, std::function<absl::Status()> database_health)
    : database_health_(std::move(database_health)) {
  for (std::unique_ptr<Database>& connection : connections_) {
    connection = std::make_unique<Database>(url);
    idle_.push_back(connection.get());
  }
}

void History::Abandon() {
  for (const std::unique_ptr<Database>& connection : connections_) connection->Abandon();
}

absl::Status History::Query(const std::string& sql, std::initializer_list<Parameter> parameters,
                            const Transaction::OnRow& on_row) {
  constexpr char kContext[] = "history cannot be read from the database";
  RETURN_IF_ERROR(runtime::WithContext(kContext, database_health_()));
  std::unique_lock lock(mutex_);
  ++waiting_;
  if (waiting_ <= kMaxWaiting) {
    returned_.wait_for(lock, absl::ToChronoSeconds(kReadTimeout), [&] { return !idle_.empty(); });
  }
  --waiting_;
  if (idle_.empty()) {
    return absl::ResourceExhaustedError("too many reads of history at once; try again shortly");
  }
  Database* database = idle_.back();
  idle_.pop_back();
  lock.unlock();

  const absl::Status status = database->Run(kReadTimeout, [&](Transaction& transaction) {
    transaction.Execute(sql, parameters, on_row);
  });
  lock.lock();
  idle_.push_back(database);
  returned_.notify_one();
  return runtime::WithContext(kContext, status);
}

absl::Status History::ReadTrend(
    const Span& span, const std::function<absl::Status(std::span<const TrendChunk>)>& visit) {
  // Each page then reuses the last one's memory, which halves the time of a long read.
  constexpr size_t kPageRows = 2000;
  std::vector<TrendChunk> page;
  absl::Time after = span.start - absl::Seconds(TrendChunk::kSeconds);
  while (true) {
    page.clear();
    RETURN_IF_ERROR(Query(
        R"sql(SELECT date_part('epoch', start)::bigint, seconds FROM trend_chunks
              WHERE bed_key = (SELECT key FROM beds WHERE id = $1) AND start > $2 AND start < $3
              ORDER BY start LIMIT $4)sql",
        {span.bed, after, span.end, kPageRows},
        [&](const Row& row) { page.emplace_back(row.Integer(0), row.Bytes(1)); }));
    RETURN_IF_ERROR(visit(page));
    if (page.size() < kPageRows) return absl::OkStatus();
    after = absl::FromUnixSeconds(page.back().start());
  }
}

absl::Status History::ReadWaveform(const Span& span,
                                   const std::function<absl::Status(const v1::Waveform&)>& visit) {
  constexpr size_t kPageRows = 100;
  struct Stored {
    absl::Time start;
    absl::Time finish;
    std::string bytes;
  };
  std::vector<Stored> page;
  absl::Time after = span.start - kLongestWave;
  absl::Time sent_until = span.start;
  while (true) {
    page.clear();
    RETURN_IF_ERROR(Query(
        R"sql(SELECT start, finish, samples FROM waveform_chunks
              WHERE bed_key = (SELECT key FROM beds WHERE id = $1) AND start > $2 AND start < $3
              ORDER BY start LIMIT $4)sql",
        {span.bed, after, span.end, kPageRows}, [&](const Row& row) {
          page.push_back({row.Time(0), row.Time(1), row.Bytes(2)});
        }));
    for (const Stored& row : page) {
      ASSIGN_OR_RETURN(v1::Waveform wave, DecodeWaveform(row.bytes));
      *wave.mutable_start() = wire::ToProto(row.start);
      Trim(wave, sent_until, span.end);
      if (!wave.channels(0).values().empty()) RETURN_IF_ERROR(visit(wave));
      sent_until = std::max(sent_until, row.finish);
    }
    if (page.size() < kPageRows) return absl::OkStatus();
    after = page.back().start;
  }
}

absl::StatusOr<v1::ListAlarmsResponse> History::ListAlarms(const Span& span, int limit) {
  v1::ListAlarmsResponse response;
  RETURN_IF_ERROR(Query(
      R"sql(SELECT event FROM (
              SELECT DISTINCT ON (onset, id) onset, id, state, time, event FROM alarm_events
              WHERE bed = $1 AND onset >= $2::timestamptz - interval '7 days' AND onset < $3
              ORDER BY onset DESC, id, state = 'cleared' DESC, revision DESC) AS latest
            WHERE state <> 'cleared' OR time >= $2 ORDER BY onset DESC, id LIMIT $4)sql",
      {span.bed, span.start, span.end, limit},
      [&](const Row& row) { AddAlarm(row.Bytes(0), *response.mutable_alarms()); }));
  return response;
}

absl::StatusOr<v1::ReadAlarmLogResponse> History::ReadAlarmLog(
    const v1::ReadAlarmLogRequest& request) {
  v1::ReadAlarmLogResponse response;
  if (request.skip_to_end()) {
    RETURN_IF_ERROR(Query("SELECT coalesce(max(position), 0) FROM alarm_events", {},
                          [&](const Row& row) { response.set_position(row.Integer(0)); }));
    return response;
  }
  response.set_position(request.after());
  RETURN_IF_ERROR(
      Query("SELECT position, event FROM alarm_events WHERE position > $1 ORDER BY 1 LIMIT 500",
            {request.after()}, [&](const Row& row) {
              response.set_position(row.Integer(0));
              AddAlarm(row.Bytes(1), *response.mutable_events());
            }));
  return response;
}

absl::StatusOr<v1::ListAuditResponse> History::ListAudit(const Span& span, int limit) {
  v1::ListAuditResponse response;
  RETURN_IF_ERROR(Query(
      R"sql(SELECT time, actor, action, subject, old_value, new_value FROM audit_log
            WHERE bed = $1 AND time >= $2 AND time < $3
            ORDER BY time DESC, position DESC LIMIT $4)sql",
      {span.bed, span.start, span.end, limit}, [&](const Row& row) {
        v1::AuditEntry& entry = *response.add_entries();
        *entry.mutable_time() = wire::ToProto(row.Time(0));
        entry.set_bed(span.bed);
        entry.set_actor(row.Text(1));
        entry.set_action(row.Text(2));
        entry.set_subject(row.Text(3));
        entry.set_old_value(row.Text(4));
        entry.set_new_value(row.Text(5));
      }));
  return response;
}

absl::StatusOr<v1::ListStaysResponse> History::ListStays(const v1::ListStaysRequest& request) {
  v1::ListStaysResponse response;
  RETURN_IF_ERROR(Query(
      R"sql(SELECT id, bed, patient_id, patient_name, start, finish FROM stays
            WHERE ($1 = '' OR bed = $1) AND ($2 = '' OR patient_id = $2) AND ($3 = '' OR id = $3)
            ORDER BY start DESC, finish DESC LIMIT 1000)sql",
      {request.bed(), request.patient_id(), request.stay_id()}, [&](const Row& row) {
        v1::Stay& stay = *response.add_stays();
        stay.set_id(row.Text(0));
        stay.set_bed(row.Text(1));
        if (!row.IsNull(2)) {
          stay.mutable_patient()->set_id(row.Text(2));
          stay.mutable_patient()->set_name(row.Text(3));
        }
        if (row.Time(4) != absl::InfinitePast()) *stay.mutable_start() = wire::ToProto(row.Time(4));
        if (row.Time(5) != absl::InfiniteFuture()) *stay.mutable_end() = wire::ToProto(row.Time(5));
      }));
  return response;
}

absl::StatusOr<v1::ListSensorsResponse> History::ListSensors(const Span& span) {
  v1::ListSensorsResponse response;
  google::protobuf::util::JsonParseOptions options;
  options.ignore_unknown_fields = true;
  // A call notes its record anew, so only the rows that change something are of interest.
  RETURN_IF_ERROR(Query(
      R"sql(SELECT greatest(start, $2), record, source
            FROM (SELECT *, (digest, source) IS DISTINCT FROM
                            (lag(digest) OVER in_order, lag(source) OVER in_order) AS changed
                  FROM sensor_uses
                  WHERE bed = $1 AND start < $3 AND start >= coalesce(
                    (SELECT max(start) FROM sensor_uses WHERE bed = $1 AND start <= $2), $2)
                  WINDOW in_order AS (ORDER BY start)) AS uses
            JOIN sensor_records USING (digest) WHERE changed ORDER BY start LIMIT 1000)sql",
      {span.bed, span.start, span.end}, [&](const Row& row) {
        v1::ListSensorsResponse::Use& use = *response.add_uses();
        *use.mutable_start() = wire::ToProto(row.Time(0));
        use.set_source(wire::Parse<v1::Source>(row.Text(2)).value_or(v1::SOURCE_UNSPECIFIED));
        if (!google::protobuf::util::JsonStringToMessage(row.Text(1), use.mutable_record(), options)
                 .ok()) {
          use.clear_record();
        }
      }));
  return response;
}

}  // namespace oxiward::processor
