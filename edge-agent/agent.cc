#include "edge-agent/agent.h"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <optional>
#include <utility>

#include <absl/strings/str_format.h>
#include <spdlog/spdlog.h>

#include "edge-agent/identity.h"
#include "edge-agent/metrics.h"
#include "edge-agent/sampler.h"
#include "edge-agent/uplink/backlog_sender.h"
#include "edge-agent/uplink/grpc_call.h"
#include "libs/runtime/clock.h"
#include "libs/runtime/files.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"

namespace oxiward::edge {
namespace {

constexpr absl::Duration kSupervisionTick = absl::Milliseconds(100);
constexpr absl::Duration kChoresPeriod = absl::Seconds(1);
constexpr absl::Duration kLossReportPeriod = absl::Minutes(1);
// How long a stop waits for the last commit. What misses it is the next run's backlog.
constexpr absl::Duration kFarewell = absl::Seconds(2);

std::atomic<bool> hung_up = false;

// Joins the parts, each of which has a thread, and does the chores that may wait for the disk.
class Agent {
 public:
  Agent(const AgentOptions& options, OpenedSource opened, Spool& spool, const Dialer& dial)
      : spool_(spool),
        stream_id_(spool.streams().back().id),
        source_(std::move(opened.source)),
        records_(options.source.sensor, std::move(opened.record)),
        orders_(options.state_dir / "orders", options.bed),
        annunciator_({.bed = options.bed, .command = options.alarm_command}),
        live_({.addresses = options.processors,
               .dial = dial,
               .on_orders = [this](const v1::Orders& orders) { orders_.Put(orders); },
               .on_time =
                   [this, real_time = options.source.speed == 1](absl::Duration age) {
                     if (real_time) clock_.Observe(age, runtime::MonotonicNow());
                   }},
              spool),
        backlog_({.addresses = options.processors,
                  .dial = dial,
                  .live = [this] { return live_.state(); },
                  .speed = std::max(options.backlog_speed, options.source.speed)},
                 spool) {}

  const LiveSender& live() const { return live_; }
  const Annunciator& annunciator() const { return annunciator_; }

  absl::Status Run() {
    std::optional<absl::Status> outcome;
    {
      const Sampler sampler({*source_, clock_, records_, orders_, spool_, live_, annunciator_});
      while (!outcome && !runtime::WaitForStop(kSupervisionTick)) {
        DoChores();
        outcome = Outcome(sampler.end());
      }
    }
    if (!outcome) SayFarewell();
    orders_.Save();
    ReportLosses();
    return outcome.value_or(absl::OkStatus());
  }

 private:
  void DoChores() {
    const absl::Duration now = runtime::MonotonicNow();
    if (!hung_up.exchange(false) && now < next_chores_) return;
    next_chores_ = now + kChoresPeriod;
    records_.Check();
    orders_.Save();
    if (now >= next_loss_report_ && ReportLosses()) next_loss_report_ = now + kLossReportPeriod;
  }

  // Absent while there is reason to go on.
  std::optional<absl::Status> Outcome(const std::optional<absl::Status>& end_of_source) {
    const LiveSender::State live = live_.state();
    // A real sensor goes on, for the sake of its local alarms and in case the cause is mended.
    if (source_->description().kind != v1::SOURCE_SENSOR && IsRefusal(live.link)) {
      return runtime::WithContext("refused", live.link);
    }
    if (!end_of_source) return std::nullopt;
    const bool done = live.finished && backlog_.Drained();
    // With no link, a fault in the input is reported now and not hours later.
    if (!end_of_source->ok() && (done || !live.link.ok())) return end_of_source;
    if (!done) return std::nullopt;
    if (absl::Status refusal = backlog_.Refusal(stream_id_); !refusal.ok()) {
      return runtime::WithContext("refused", refusal);
    }
    if (const double lost_s = spool_.health().current_lost_s; lost_s > 0) {
      return absl::DataLossError(absl::StrFormat(
          "%.1f s of the signal was not stored; the lines above give the cause", lost_s));
    }
    spdlog::info("all is committed");
    return absl::OkStatus();
  }

  void SayFarewell() {
    const absl::Duration deadline = runtime::MonotonicNow() + kFarewell;
    const runtime::Event never;
    for (LiveSender::State live = live_.state();
         live.link.ok() && !live.finished && runtime::MonotonicNow() < deadline;
         live = live_.state()) {
      never.WaitFor(kSupervisionTick / 10);
    }
    spdlog::info("stopped, with {:.0f} s of signal left in the spool", spool_.health().pending_s);
  }

  // Returns whether there were any.
  bool ReportLosses() {
    const Losses losses = spool_.health().losses;
    for (size_t i = 0; i < losses.size(); ++i) {
      if (losses[i] == reported_[i]) continue;
      spdlog::warn("lost {:.1f} s of signal ({})", losses[i] - reported_[i], kLossNames.at(i));
    }
    return std::exchange(reported_, losses) != losses;
  }

  Spool& spool_;
  const int64_t stream_id_;
  const std::unique_ptr<Source> source_;
  StreamClock clock_;
  RecordWatcher records_;
  OrdersStore orders_;
  Annunciator annunciator_;
  LiveSender live_;
  BacklogSender backlog_;
  absl::Duration next_chores_;
  absl::Duration next_loss_report_;
  Losses reported_{};
};

}  // namespace

absl::Status RunAgent(const AgentOptions& options) {
  runtime::CatchStopSignals();
  std::signal(SIGHUP, [](int /*signal*/) { hung_up = true; });
  // A limit on file size is a full disk, and not a reason to die.
  std::signal(SIGXFSZ, SIG_IGN);

  RETURN_IF_ERROR(runtime::WithContext("--bed", wire::CheckBedId(options.bed)));
  ASSIGN_OR_RETURN(const auto security,
                   access::Security::Create(options.security, access::Role::kEdge));
  if (options.processors.empty()) return absl::InvalidArgumentError("--processor needs an address");
  for (const std::string& address : options.processors) {
    RETURN_IF_ERROR(runtime::WithContext("--processor", security->CheckAddress(address)));
  }
  ASSIGN_OR_RETURN(const runtime::StateDir state, runtime::StateDir::Open(options.state_dir));
  SourceCounters counters;
  ASSIGN_OR_RETURN(OpenedSource opened, OpenSource(options.source, counters));
  ASSIGN_OR_RETURN(const auto spool,
                   Spool::Open({.folder = state.path(), .retention = options.retention},
                               NewStream(options.bed, opened.source->description())));

  Agent agent(options, std::move(opened), *spool, GrpcDialer(*security, EdgeId(state.path())));
  std::unique_ptr<runtime::MetricsServer> metrics;
  if (!options.metrics.empty()) {
    ASSIGN_OR_RETURN(metrics, ServeMetrics(options.metrics, {counters, *spool, agent.live(),
                                                             agent.annunciator(), *security}));
  }
  return agent.Run();
}

}  // namespace oxiward::edge
