#include "services/processor/store/signal_tables.h"

#include <algorithm>
#include <utility>
#include <vector>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <spdlog/spdlog.h>

#include "libs/runtime/status.h"
#include "libs/wire/names.h"
#include "services/processor/store/change_sql.h"
#include "services/processor/store/locks.h"

namespace oxiward::processor {
namespace {

constexpr absl::Duration kWriteTimeout = absl::Seconds(20);

// Rows go as one array for each column, so a batch of any size is one statement. Their bytes go
// joined, as `$1`, and each row cuts out its own.
class Columns {
 public:
  void Add(int64_t bed_key, absl::Time start, absl::Time finish, std::string_view bytes) {
    const char* comma = joined_.empty() ? "" : ",";
    absl::StrAppend(&keys_, comma, bed_key);
    absl::StrAppend(&starts_, comma, absl::ToUnixMicros(start));
    absl::StrAppend(&finishes_, comma, absl::ToUnixMicros(finish));
    absl::StrAppend(&offsets_, comma, joined_.size() + 1);
    absl::StrAppend(&sizes_, comma, bytes.size());
    joined_ += bytes;
  }

  // `insert` reads the columns bed_key, start, finish and bytes from `given`.
  void Execute(const std::string& insert, Transaction& transaction) const {
    if (joined_.empty()) return;
    constexpr char kGiven[] = R"sql(
        WITH given AS (
          SELECT bed_key, 'epoch'::timestamptz + start * interval '1 microsecond' AS start,
                 'epoch'::timestamptz + finish * interval '1 microsecond' AS finish,
                 substr($1::bytea, at, size) AS bytes
          FROM unnest($2::integer[], $3::bigint[], $4::bigint[], $5::integer[], $6::integer[])
               AS row (bed_key, start, finish, at, size)) )sql";
    transaction.Execute(kGiven + insert, {Parameter::Bytes(joined_), Array(keys_), Array(starts_),
                                          Array(finishes_), Array(offsets_), Array(sizes_)});
  }

 private:
  static std::string Array(const std::string& items) { return absl::StrCat("{", items, "}"); }

  std::string joined_, keys_, starts_, finishes_, offsets_, sizes_;
};

void StoreSensorUse(const std::string& bed, const SignalBatch::SensorUse& use,
                    Transaction& transaction) {
  transaction.Execute(
      R"sql(WITH given AS (SELECT encode(sha256(convert_to($3, 'UTF8')), 'hex') AS digest),
                 added AS (INSERT INTO sensor_records SELECT digest, $3::jsonb FROM given
                           ON CONFLICT DO NOTHING)
            INSERT INTO sensor_uses SELECT $1, $2, digest, $4, $5 FROM given
            ON CONFLICT DO NOTHING)sql",
      {bed, use.start, use.record_json, use.stream_id, wire::Spell(use.source)});
}

void StoreBacklogAlarms(std::span<const SignalBatch> batches, Transaction& transaction) {
  for (const SignalBatch& batch : batches) {
    if (!batch.backlog_alarms.empty()) Take(Turn::kAppend, transaction);
    for (const v1::Alarm& event : batch.backlog_alarms) StoreBacklogAlarm(event, transaction);
  }
}

}  // namespace

// The spans are part of the stored format: partitions of another span would overlap these.
SignalTables::SignalTables(Database& database, Retention retention, Metrics& metrics)
    : database_(database),
      metrics_(metrics),
      trends_{"trend_chunks", absl::Hours(24), retention.trends},
      waves_{"waveform_chunks", absl::Hours(6), retention.waveforms} {}

absl::Status SignalTables::Store(std::span<const SignalBatch> batches, absl::Time now) {
  now_ = now;
  absl::Status status = MakeRoomFor(batches);
  if (status.ok()) {
    status = database_.Run(kWriteTimeout, [&](Transaction& transaction) {
      ReadBedKeys(batches, transaction);
      StoreTrends(batches, /*live=*/true, transaction);
      StoreTrends(batches, /*live=*/false, transaction);
      StoreWaves(batches, transaction);
      for (const SignalBatch& batch : batches) {
        if (batch.sensor_use) StoreSensorUse(batch.bed, *batch.sensor_use, transaction);
      }
      StoreBacklogAlarms(batches, transaction);
    });
  }
  if (!status.ok()) {
    // The server that answers next may be a restored backup, which lacks some of these.
    trends_.partitions.clear();
    waves_.partitions.clear();
  }
  return status;
}

absl::Status SignalTables::MakeRoomFor(std::span<const SignalBatch> batches) {
  std::vector<std::pair<const Table*, absl::Time>> new_partitions;
  const auto need = [&](Table& table, absl::Time time) {
    if (time < now_ - table.retention) return;
    const absl::Time start =
        absl::UnixEpoch() + absl::Floor(time - absl::UnixEpoch(), table.partition_span);
    if (table.partitions.insert(start).second) new_partitions.emplace_back(&table, start);
  };
  for (const SignalBatch& batch : batches) {
    for (const TrendChunk& chunk : batch.trends)
      need(trends_, absl::FromUnixSeconds(chunk.start()));
    for (const SignalBatch::Wave& wave : batch.waves) need(waves_, wave.start);
  }
  if (new_partitions.empty()) return absl::OkStatus();

  return database_.Run(kWriteTimeout, [&](Transaction& transaction) {
    Take(Turn::kReshape, transaction);
    for (const auto& [table, start] : new_partitions) {
      transaction.Execute("SELECT add_partition($1, $2, $3)",
                          {table->name, start, start + table->partition_span});
    }
  });
}

void SignalTables::ReadBedKeys(std::span<const SignalBatch> batches, Transaction& transaction) {
  // If a statement fails the zeros stay, and nothing more is run.
  bed_keys_.clear();
  for (const SignalBatch& batch : batches) bed_keys_[batch.bed] = 0;
  const std::string ids = absl::StrJoin(
      bed_keys_, " ", [](std::string* out, const auto& entry) { *out += entry.first; });
  transaction.Execute(
      R"sql(INSERT INTO beds (id) SELECT given FROM string_to_table($1, ' ') AS given
            WHERE NOT EXISTS (SELECT FROM beds WHERE id = given) ON CONFLICT DO NOTHING)sql",
      {ids});
  transaction.Execute("SELECT id, key FROM beds WHERE id = ANY (string_to_array($1, ' '))", {ids},
                      [&](const Row& row) { bed_keys_[row.Text(0)] = row.Integer(1); });
}

bool SignalTables::Keeps(const Table& table, absl::Time start) {
  if (start >= now_ - table.retention) return true;
  metrics_.CountDropped("expired");
  return false;
}

void SignalTables::StoreTrends(std::span<const SignalBatch> batches, bool live,
                               Transaction& transaction) {
  // A statement may touch a row only once, and rows taken in order cannot deadlock.
  std::map<std::pair<int64_t, int64_t>, TrendChunk> rows;
  for (const SignalBatch& batch : batches) {
    if (batch.live != live) continue;
    for (const TrendChunk& chunk : batch.trends) {
      if (!Keeps(trends_, absl::FromUnixSeconds(chunk.start()))) continue;
      const auto [row, added] = rows.try_emplace({bed_keys_.at(batch.bed), chunk.start()}, chunk);
      if (!added) row->second.Overlay(chunk);
    }
  }
  Columns columns;
  for (const auto& [key, chunk] : rows) {
    const absl::Time start = absl::FromUnixSeconds(chunk.start());
    columns.Add(key.first, start, start, chunk.bytes());
  }
  columns.Execute(
      absl::StrCat("INSERT INTO trend_chunks AS old SELECT start, bed_key, bytes FROM given ",
                   "ON CONFLICT (bed_key, start) DO UPDATE SET seconds = merge_seconds(",
                   live ? "excluded.seconds, old.seconds" : "old.seconds, excluded.seconds",
                   ") WHERE old.seconds <> excluded.seconds"),
      transaction);
}

void SignalTables::StoreWaves(std::span<const SignalBatch> batches, Transaction& transaction) {
  std::map<std::pair<int64_t, int64_t>, const SignalBatch::Wave*> rows;
  for (const SignalBatch& batch : batches) {
    for (const SignalBatch::Wave& wave : batch.waves) {
      if (!Keeps(waves_, wave.start)) continue;
      const SignalBatch::Wave*& row =
          rows[{bed_keys_.at(batch.bed), absl::ToUnixMicros(wave.start)}];
      if (row == nullptr || wave.finish > row->finish) row = &wave;
    }
  }
  Columns columns;
  for (const auto& [key, wave] : rows) {
    columns.Add(key.first, wave->start, wave->finish, wave->bytes);
  }
  columns.Execute(R"sql(
      INSERT INTO waveform_chunks AS old SELECT start, finish, bed_key, bytes FROM given
      ON CONFLICT (bed_key, start) DO UPDATE SET finish = excluded.finish, samples = excluded.samples
      WHERE excluded.finish > old.finish)sql",
                  transaction);
}

absl::Status SignalTables::DropExpired(absl::Time now) {
  for (Table* table : {&trends_, &waves_}) {
    table->partitions.clear();
    RETURN_IF_ERROR(database_.Run(kWriteTimeout, [&](Transaction& transaction) {
      Take(Turn::kReshape, transaction);
      // Waiting for a long reader would hold up every writer behind it. Both clocks must agree that
      // the time has come, since either may be wrong.
      transaction.Execute("SET LOCAL lock_timeout = '1s'");
      transaction.Execute(
          "SELECT drop_partitions($1, least($2, now()) - $3 * interval '1 second')",
          {table->name, now, absl::ToInt64Seconds(table->retention)},
          [](const Row& row) { spdlog::info("dropping {}, which has expired", row.Text(0)); });
    }));
  }
  return absl::OkStatus();
}

}  // namespace oxiward::processor
