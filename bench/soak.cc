// oxiward-bench soak: real edges replay recordings while faults come and go at random. Afterwards
// every second must be stored exactly once, and every alarm that `oxiward analyze` finds must be in
// the history.

#include <csignal>
#include <functional>
#include <map>
#include <random>
#include <set>

#include <absl/strings/str_split.h>
#include <absl/strings/substitute.h>
#include <spdlog/spdlog.h>

#include "bench/benchmarks.h"
#include "bench/report.h"
#include "libs/runtime/clock.h"
#include "tests/support/proxy.h"
#include "tests/support/ward.h"

namespace oxiward::bench {
namespace {

constexpr int kSpeed = 5;
// A pipeline that was warmed up after a fault may cross a limit a little sooner or later.
constexpr int kOnsetToleranceS = 5;

struct SoakOptions {
  int beds = 50;
  int seconds = 120;
  uint32_t seed = 1;
  bool json = false;
};

struct SoakBed {
  std::string id;
  test::Arguments flags;
  test::Process* edge = nullptr;
};

class Soak {
 public:
  explicit Soak(const SoakOptions& options) : options_(options), random_(options.seed) {}

  absl::Status Run() {
    for (size_t i = 0; i < processors_.size(); ++i) {
      StartProcessor(i);
      links_[i] = std::make_unique<test::Proxy>(ward_.processor(i).address);
    }
    watch_ = &ward_.StartWatch();
    for (int bed = 0; bed < options_.beds; ++bed) StartBed(bed);
    int faults = 0;
    const absl::Duration end = runtime::MonotonicNow() + absl::Seconds(options_.seconds);
    for (; runtime::MonotonicNow() < end; ++faults) Break();

    spdlog::info("waiting for the backlog");
    for (const SoakBed& bed : beds_) {
      if (bed.edge->Wait(absl::Minutes(5)) != 0)
        throw std::runtime_error(bed.id + ": " + bed.edge->err());
    }
    for (test::Process* processor : processors_) processor->Stop();
    return Audit(faults);
  }

 private:
  int Between(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }

  // The queue is small, so that an outage also overflows it.
  void StartProcessor(size_t i) {
    processors_[i] = &ward_.StartProcessor(i, {"--store-queue-mb", "0.5"});
  }

  void StartBed(int number) {
    std::vector<test::Ward::Stretch> stretches;
    for (int total = 0; total < options_.seconds * kSpeed;) {
      const std::vector<test::Ward::Stretch> troubles = {
          {30, 70}, {40, 84}, {25, 97, 0}, {40, 96, 160}};
      stretches.push_back({Between(40, 90)});
      total += stretches.back().seconds;
      stretches.push_back(troubles[Between(0, 3)]);
      total += stretches.back().seconds;
    }
    SoakBed bed{absl::StrCat("soak/", number), ward_.Replay(stretches, kSpeed)};
    const std::string& first = links_[number % 2]->address();
    bed.flags.insert(bed.flags.end(),
                     {"--processor", first + "," + links_[1 - number % 2]->address()});
    bed.edge = &ward_.StartEdge(bed.id, bed.flags);
    beds_.push_back(std::move(bed));
  }

  // Two faults at once, which may be the same one.
  void Break() {
    std::map<int, std::function<void()>> mends;
    for (int i = 0; i < 2; ++i) {
      const int kind = Between(0, 5);
      if (!mends.contains(kind)) mends[kind] = StartFault(kind, Between(0, 1));
    }
    Sleep(absl::Seconds(Between(2, 12)));
    for (const auto& [kind, mend] : mends) mend();
    Sleep(absl::Seconds(Between(1, 6)));
  }

  // Returns what ends it.
  std::function<void()> StartFault(int kind, size_t side) {
    const auto freeze = [](test::Process* process) {
      process->Signal(SIGSTOP);
      return [process] { process->Signal(SIGCONT); };
    };
    test::Postgres& database = ward_.database();
    switch (kind) {
      case 0:
        spdlog::info("cutting both links");
        for (const auto& link : links_) link->Cut();
        return [this] { std::ranges::for_each(links_, &test::Proxy::Restore); };
      case 1:
        spdlog::info("silently dropping link {}", side);
        links_[side]->Swallow();
        return [this, side] { links_[side]->Restore(); };
      case 2:
        spdlog::info("killing processor {}", side);
        processors_[side]->Kill();
        return [this, side] { StartProcessor(side); };
      case 3:
        spdlog::info(side == 0 ? "crashing the database" : "freezing the database");
        side == 0 ? database.Crash() : database.Freeze();
        return [&database, side] { side == 0 ? database.Start() : database.Thaw(); };
      case 4:
        spdlog::info("freezing an edge");
        return freeze(beds_[Between(0, options_.beds - 1)].edge);
      default:
        spdlog::info("freezing a subscriber");
        return freeze(watch_);
    }
  }

  // The seconds of the bed's recording, and each alarm's kind and onset.
  std::pair<int64_t, std::vector<std::pair<std::string, int64_t>>> Analyze(const SoakBed& bed) {
    const test::Outcome run = test::RunToEnd(
        {test::Program("oxiward"), "analyze", bed.flags[1], "--sensor", bed.flags[3]});
    if (run.exit_code != 0) throw std::runtime_error(run.err);
    std::vector<std::pair<std::string, int64_t>> onsets;
    std::set<std::string> before;
    int64_t second = -1;
    for (const absl::string_view line : absl::StrSplit(run.out, '\n', absl::SkipEmpty())) {
      if (++second == 0) continue;
      std::set<std::string> now =
          absl::StrSplit(line.substr(line.rfind(',') + 1), '|', absl::SkipEmpty());
      for (const std::string& kind : now) {
        if (!before.contains(kind)) onsets.emplace_back(kind, second);
      }
      before = std::move(now);
    }
    return {second, onsets};
  }

  // Whether the history has an alarm of the kind that was on at about that second.
  bool InHistory(const SoakBed& bed, const std::string& kind, int64_t second) {
    return ward_.database().Count(absl::Substitute(R"sql(
        WITH onset AS (SELECT min(time) + ($2 - 1) * interval '1 second' AS at
                       FROM trend_seconds WHERE bed = '$0'),
             spans AS (SELECT time AS began, state,
                              lead(time, 1, 'infinity') OVER (PARTITION BY id ORDER BY revision) AS ended
                       FROM alarm_events WHERE bed = '$0' AND kind = '$1')
        SELECT count(*) FROM spans, onset WHERE state NOT IN ('latched', 'cleared')
          AND began <= at + interval '$3 seconds' AND ended >= at)sql",
                                                   bed.id, kind, second, kOnsetToleranceS)) > 0;
  }

  absl::Status Audit(int faults) {
    int64_t sent = 0, wrong_beds = 0, alarms = 0, missing_alarms = 0;
    for (const SoakBed& bed : beds_) {
      const auto [seconds, onsets] = Analyze(bed);
      sent += seconds;
      const bool whole = ward_.database().Count(absl::Substitute(R"sql(
          SELECT (count(*) = $1 AND count(DISTINCT time) = $1 AND bool_and(status <> 'no_data')
                  AND max(time) - min(time) = ($1 - 1) * interval '1 second')::integer
          FROM trend_seconds WHERE bed = '$0')sql",
                                                                 bed.id, seconds)) == 1;
      if (!whole) spdlog::error("{} does not have each of its {} seconds once", bed.id, seconds);
      wrong_beds += whole ? 0 : 1;
      for (const auto& [kind, second] : onsets) {
        ++alarms;
        if (InHistory(bed, kind, second)) continue;
        spdlog::error("{} has no {} at second {}", bed.id, kind, second);
        ++missing_alarms;
      }
    }
    const auto count = [&](const char* sql) {
      return static_cast<double>(ward_.database().Count(sql));
    };
    Report report;
    report.Add("beds", options_.beds);
    report.Add("fault_rounds", faults);
    report.Add("seconds_sent", static_cast<double>(sent));
    report.Add("seconds_stored", count("SELECT count(*) FROM trend_seconds"));
    report.Add("beds_not_stored_exactly_once", static_cast<double>(wrong_beds));
    report.Add("alarms_found_by_analyze", static_cast<double>(alarms));
    report.Add("alarms_missing_from_history", static_cast<double>(missing_alarms));
    report.Add("alarms_from_backlog",
               count("SELECT count(DISTINCT id) FROM alarm_events WHERE from_backlog"));
    report.Print(options_.json);
    return wrong_beds + missing_alarms == 0 ? absl::OkStatus()
                                            : absl::DataLossError("something was lost");
  }

  const SoakOptions& options_;
  std::mt19937 random_;
  std::array<std::unique_ptr<test::Proxy>, 2> links_;
  test::Ward ward_;
  std::array<test::Process*, 2> processors_{};
  test::Process* watch_ = nullptr;
  std::vector<SoakBed> beds_;
};

}  // namespace

void AddSoak(runtime::Flags& program) {
  runtime::Flags& flags =
      program.Subcommand("soak", "Mix faults over a ward, and check that nothing is lost.");
  auto& options = flags.Make<SoakOptions>();
  flags.Add("--beds", &options.beds, "Real edges").Range(1, 200);
  flags.Add("--seconds", &options.seconds, "How long faults go on").Range(10, 3600);
  flags.Add("--seed", &options.seed, "Chooses the recordings and the faults");
  flags.Add("--json", &options.json, "Print the figures as one line of JSON");
  flags.OnRun([&options] { return Soak(options).Run(); });
}

}  // namespace oxiward::bench
