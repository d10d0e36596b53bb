// oxiward-bench reconnect: how long a whole ward takes to be live again after its processor dies.

#include <algorithm>
#include <cmath>

#include <absl/synchronization/mutex.h>
#include <spdlog/spdlog.h>

#include "bench/benchmarks.h"
#include "bench/report.h"
#include "bench/ward/load.h"
#include "bench/ward/site.h"
#include "libs/client/follower.h"
#include "libs/runtime/clock.h"
#include "tests/support/ward.h"

namespace oxiward::bench {
namespace {

constexpr absl::Duration kGiveUpAfter = absl::Seconds(120);

struct ReconnectOptions {
  int beds = 3000;
  bool plain = false;
  bool json = false;
};

// Waits until a subscriber has had, for every bed, a reading that is of the present.
bool AllLive(const Site& site, const std::string& address, const Load& load, int beds) {
  constexpr absl::Duration kFresh = absl::Seconds(2);
  absl::Mutex mutex;
  std::vector<bool> live(beds);
  const auto note = [&](const v1::SubscribeResponse& response) {
    absl::MutexLock lock(&mutex);
    for (const v1::BedReading& each : response.readings()) {
      const int bed = BedNumber(each.bed());
      const auto due = load.DueTime(bed, each.reading().time().seconds());
      live[bed] = each.reading().status() != v1::READING_STATUS_OFFLINE && due &&
                  runtime::MonotonicNow() - *due < kFresh;
    }
  };
  const client::Follower follower(Must(client::Station::Dial(site.viewer(), address)),
                                  {.on_snapshot = note, .on_change = note});
  for (const absl::Duration end = runtime::MonotonicNow() + kGiveUpAfter;
       runtime::MonotonicNow() < end; Sleep(absl::Milliseconds(100))) {
    absl::MutexLock lock(&mutex);
    if (std::find(live.begin(), live.end(), false) == live.end()) return true;
  }
  return false;
}

absl::Status MeasureReconnection(const ReconnectOptions& options) {
  const Site site(!options.plain, options.beds);
  const absl::Duration ramp = absl::Milliseconds(10) * options.beds;
  const std::vector<Script> scripts = WriteScripts(ramp + 2 * kGiveUpAfter);
  test::Ward ward(DurablePostgres());
  const std::string& address = ward.processor().address;
  test::Process& first = ward.StartProcessor(0, site.ServerFlags());
  const Load load({address, options.beds, ramp, [&](int bed) { return site.EdgeCredentials(bed); }},
                  scripts);
  if (!AllLive(site, address, load, options.beds)) {
    return absl::DeadlineExceededError("the ward was never live");
  }
  spdlog::info("killing the processor under {} beds", options.beds);
  const absl::Duration killed_at = runtime::MonotonicNow();
  first.Kill();
  ward.StartProcessor(0, site.ServerFlags());
  const bool live = AllLive(site, address, load, options.beds);

  Report report;
  report.Add("beds", options.beds);
  report.Add("live_again_s",
             live ? absl::ToDoubleSeconds(runtime::MonotonicNow() - killed_at) : NAN);
  report.Print(options.json);
  return absl::OkStatus();
}

}  // namespace

void AddReconnect(runtime::Flags& program) {
  runtime::Flags& flags = program.Subcommand(
      "reconnect", "Kill a loaded processor, start it again, and time the whole ward's return.");
  auto& options = flags.Make<ReconnectOptions>();
  flags.Add("--beds", &options.beds, "Beds, each on its own connection").Range(1, 20'000);
  flags.Add("--no-tls", &options.plain, "Leave out mutual TLS");
  flags.Add("--json", &options.json, "Print the figures as one line of JSON");
  flags.OnRun([&options] { return MeasureReconnection(options); });
}

}  // namespace oxiward::bench
