#include "bench/soak/audit.h"

#include <set>

#include <absl/strings/str_split.h>
#include <absl/strings/substitute.h>
#include <spdlog/spdlog.h>

namespace oxiward::bench {
namespace {

// A pipeline that was warmed up after a fault may cross a limit a little sooner or later.
constexpr int kOnsetToleranceS = 5;

struct Onset {
  std::string kind;
  int64_t second = 0;
};

struct Analysis {
  int64_t seconds = 0;
  std::vector<Onset> onsets;
};

Analysis Analyze(const Sent& sent) {
  const test::Outcome run = test::RunToEnd(
      {test::Program("oxiward"), "analyze", sent.recording, "--sensor", sent.sensor});
  if (run.exit_code != 0) throw std::runtime_error(run.err);
  Analysis analysis;
  std::set<std::string> before;
  const std::string rows = run.out.substr(run.out.find('\n') + 1);
  for (const absl::string_view row : absl::StrSplit(rows, '\n', absl::SkipEmpty())) {
    ++analysis.seconds;
    std::set<std::string> now =
        absl::StrSplit(row.substr(row.rfind(',') + 1), '|', absl::SkipEmpty());
    for (const std::string& kind : now) {
      if (!before.contains(kind)) analysis.onsets.push_back({kind, analysis.seconds});
    }
    before = std::move(now);
  }
  return analysis;
}

bool StoredOnce(const Sent& sent, int64_t seconds, const test::Postgres& database) {
  return database.Count(absl::Substitute(R"sql(
      WITH stored AS (SELECT time, status, time - min(time) OVER () < interval '$1 s' AS first_run
                      FROM trend_seconds WHERE bed = '$0')
      SELECT (count(*) = $1 + $2 AND count(DISTINCT time) = count(*)
              AND count(*) FILTER (WHERE first_run) = $1 AND bool_and(status <> 'no_data'))::integer
      FROM stored)sql",
                                         sent.bed, seconds, sent.later_seconds)) == 1;
}

// Whether the history has an alarm of the kind that was on at about that second.
bool InHistory(const Sent& sent, const Onset& onset, const test::Postgres& database) {
  return database.Count(absl::Substitute(R"sql(
      WITH onset AS (SELECT min(time) + ($2 - 1) * interval '1 second' AS at
                     FROM trend_seconds WHERE bed = '$0'),
           spans AS (SELECT time AS began, state,
                            lead(time, 1, 'infinity') OVER (PARTITION BY id ORDER BY revision) AS ended
                     FROM alarm_events WHERE bed = '$0' AND kind = '$1')
      SELECT count(*) FROM spans, onset WHERE state NOT IN ('latched', 'cleared')
        AND began <= at + interval '$3 seconds' AND ended >= at)sql",
                                         sent.bed, onset.kind, onset.second, kOnsetToleranceS)) > 0;
}

}  // namespace

bool Audit(const std::vector<Sent>& beds, const test::Postgres& database, Report& report) {
  int64_t seconds_sent = 0, seconds_stored = 0, wrong_beds = 0, alarms = 0, missing_alarms = 0;
  for (const Sent& sent : beds) {
    const Analysis analysis = Analyze(sent);
    seconds_sent += analysis.seconds + sent.later_seconds;
    seconds_stored += database.Count(
        absl::Substitute("SELECT count(*) FROM trend_seconds WHERE bed = '$0'", sent.bed));
    if (!StoredOnce(sent, analysis.seconds, database)) {
      spdlog::error("{} does not have each of its {} seconds once", sent.bed, analysis.seconds);
      ++wrong_beds;
    }
    for (const Onset& onset : analysis.onsets) {
      ++alarms;
      if (InHistory(sent, onset, database)) continue;
      spdlog::error("{} has no {} at second {}", sent.bed, onset.kind, onset.second);
      ++missing_alarms;
    }
  }
  report.Add("beds", beds.size());
  report.Add("seconds_sent", seconds_sent);
  report.Add("seconds_stored", seconds_stored);
  report.Add("beds_not_stored_exactly_once", wrong_beds);
  report.Add("alarms_found_by_analyze", alarms);
  report.Add("alarms_missing_from_history", missing_alarms);
  report.Add("alarms_from_backlog",
             database.Count("SELECT count(DISTINCT id) FROM alarm_events WHERE from_backlog"));
  return wrong_beds + missing_alarms == 0;
}

}  // namespace oxiward::bench
