// oxiward-bench trend: the room that a bed-day takes, and how fast 96 hours come back from among
// many. One bed's half hour goes through the real edge and processor. Its rows are then repeated
// for other beds and times, in the order in which a ward would write them.

#include <absl/strings/substitute.h>
#include <spdlog/spdlog.h>

#include "bench/benchmarks.h"
#include "bench/report.h"
#include "libs/client/station.h"
#include "libs/runtime/clock.h"
#include "libs/wire/time.h"
#include "tests/support/ward.h"

namespace oxiward::bench {
namespace {

constexpr int kDays = 4;
constexpr int kSampleS = 1800;
constexpr int kChunksInADay = 8640;
constexpr int kQueries = 9;

struct TrendOptions {
  int bed_days = 1000;
  bool json = false;
};

double BytesOf(test::Postgres& database, const std::string& table) {
  return static_cast<double>(database.Count(absl::Substitute(
      "SELECT sum(pg_total_relation_size(relid)) FROM pg_partition_tree('$0')", table)));
}

void Execute(test::Postgres& database, const std::string& sql) { Must(database.Query(sql)); }

// Fills the past kDays for `beds` beds, of which the first is the one that streamed.
void FillTrends(test::Postgres& database, int beds) {
  Execute(database, absl::Substitute(R"sql(
      CREATE TABLE sample AS
        SELECT row_number() OVER (ORDER BY start) - 1 AS number, start, seconds FROM trend_chunks;
      TRUNCATE trend_chunks;
      INSERT INTO beds (id) SELECT 'bench/' || n FROM generate_series(1, $0 - 1) AS n;
      SELECT add_partition('trend_chunks', day, day + '1 day')
      FROM generate_series(date_trunc('day', now(), 'UTC') - interval '$1 days', now(), '24 hours') AS day)sql",
                                     beds, kDays + 1));
  // Each step is one chunk of every bed, and the last is just before the sample.
  const auto write = [&](int first_step, int steps) {
    Execute(database, absl::Substitute(R"sql(
        INSERT INTO trend_chunks
        SELECT (SELECT min(start) FROM sample) + step * interval '10 seconds', key, seconds
        FROM (SELECT step, seconds FROM generate_series($0, $1) AS step
              JOIN sample ON number = 10 + -step % $2 ORDER BY step) AS moments,
             LATERAL (SELECT key FROM beds WHERE step < 0 OFFSET 0) AS each_bed)sql",
                                       first_step, first_step + steps - 1, kSampleS / 10 - 20));
  };
  // The schema has autovacuum visit a partition whenever it has grown by 5 %.
  constexpr int kUnvacuumed = kChunksInADay / 20;
  for (int day = kDays; day > 0; --day) {
    spdlog::info("writing day {} of {}", kDays + 1 - day, kDays);
    write(-day * kChunksInADay, kChunksInADay - (day == 1 ? kUnvacuumed : 0));
  }
  Execute(database, "VACUUM ANALYZE trend_chunks");
  write(-kUnvacuumed, kUnvacuumed);
  Execute(database, "CHECKPOINT");
}

// The median over several beds, through the processor, in milliseconds.
double TimeQueries(const client::Station& station, int beds, absl::Time end, Report& report) {
  std::vector<double> times_ms;
  int points = 0;
  for (int query = 0; query < kQueries; ++query) {
    v1::GetTrendsRequest request;
    request.mutable_period()->set_bed(absl::StrCat("bench/", query * beds / kQueries));
    *request.mutable_period()->mutable_start() = wire::ToProto(end - absl::Hours(24) * kDays);
    *request.mutable_period()->mutable_end() = wire::ToProto(end);
    request.set_step_s(240);
    points = 0;
    const absl::Duration asked_at = runtime::MonotonicNow();
    Must(station.GetTrends(request, [&](const v1::GetTrendsResponse& response) {
      points += response.points_size();
      return absl::OkStatus();
    }));
    times_ms.push_back(absl::ToDoubleMilliseconds(runtime::MonotonicNow() - asked_at));
  }
  report.Add("trend_96h_points", points);
  report.Add("trend_96h_slowest_ms", Percentile(times_ms, 1));
  return Percentile(times_ms, 0.5);
}

absl::Status MeasureTrends(const TrendOptions& options) {
  const int beds = options.bed_days / kDays;
  test::Ward ward(DurablePostgres());
  test::Postgres& database = ward.database();
  ward.StartProcessor();
  const auto stream = [&](int bed, int seconds) {
    test::Process& edge = ward.StartEdge(
        absl::StrCat("bench/", bed), {"--simulate", "steady", "--rate", "62.5", "--speed", "200",
                                      "--seconds", absl::StrCat(seconds)});
    if (edge.Wait(absl::Minutes(5)) != 0) throw std::runtime_error(edge.err());
  };
  const absl::Time began = absl::Now();
  stream(0, kSampleS);

  Report report;
  report.Add("bed_days", beds * kDays);
  // Repeated to a day's worth, so that the tables' fixed pages do not count.
  Execute(database, R"sql(
      INSERT INTO waveform_chunks SELECT start, finish, 1000000 + copy, samples
      FROM waveform_chunks, generate_series(1, 47) AS copy ORDER BY start)sql");
  report.Add("waveform_mb_per_bed_day", BytesOf(database, "waveform_chunks") / 1e6);
  FillTrends(database, beds);
  report.Add("trend_mb_per_bed_day", BytesOf(database, "trend_chunks") / 1e6 / (beds * kDays));

  // The processor answers only for beds that it has heard of.
  for (int query = 1; query < kQueries; ++query) stream(query * beds / kQueries, 1);
  const auto security = Must(access::Security::Create({.insecure = true}));
  const auto station = Must(client::Station::Dial(*security, ward.processor().address));
  report.Add("trend_96h_ms", TimeQueries(station, beds, began, report));
  report.Print(options.json);
  return absl::OkStatus();
}

}  // namespace

void AddTrend(runtime::Flags& program) {
  runtime::Flags& flags =
      program.Subcommand("trend", "Measure a bed-day's room on disk, and the reading of 96 hours.");
  auto& options = flags.Make<TrendOptions>();
  flags.Add("--bed-days", &options.bed_days, "How much to store; 1,000 take about 3 GB")
      .Range(40, 20'000);
  flags.Add("--json", &options.json, "Print the figures as one line of JSON");
  flags.OnRun([&options] { return MeasureTrends(options); });
}

}  // namespace oxiward::bench
