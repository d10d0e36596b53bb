#include "services/processor/processor.h"

#include <unistd.h>

#include <chrono>
#include <climits>
#include <memory>
#include <thread>

#include <absl/strings/str_cat.h>
#include <grpcpp/server.h>
#include <spdlog/spdlog.h>

#include "libs/access/server.h"
#include "libs/runtime/files.h"
#include "libs/runtime/metrics_server.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"
#include "services/processor/gauges.h"
#include "services/processor/ingest/ingest_calls.h"
#include "services/processor/station/station_service.h"
#include "services/processor/store/signal_writer.h"
#include "services/processor/store/syncer.h"

namespace oxiward::processor {
namespace {

constexpr absl::Duration kTickEvery = absl::Milliseconds(100);
// Beds are served with or without the database, but start best with its settings and claims.
constexpr absl::Duration kWaitForDatabase = absl::Seconds(4);
constexpr absl::Duration kStoreLagFault = absl::Seconds(30);
constexpr absl::Duration kDrainFor = absl::Seconds(3);

std::string NameOf(const Options& options) {
  if (!options.name.empty()) return options.name;
  char host[HOST_NAME_MAX + 1] = {};
  gethostname(host, HOST_NAME_MAX);
  const std::string port = options.listen.substr(options.listen.rfind(':'));
  return absl::StrCat(host, port == ":0" ? "" : port);
}

// The parts of a processor, in the order in which they depend on each other.
class Processor {
 public:
  Processor(const Options& options, const access::Security& security, Metrics& metrics,
            Journal& journal, const std::vector<stored::Change>& remembered)
      : security_(security),
        around_{feed_, journal, metrics, NameOf(options)},
        ward_(around_, options.max_beds),
        writer_({.url = options.database,
                 .retention = options.retention,
                 .queue_bytes = static_cast<size_t>(options.store_queue_mb * (1 << 20)),
                 .database_ready = [this] { return database_ready_.load(); }},
                metrics),
        history_(options.database, [this] { return syncer_->health(); }),
        ingest_({around_, ward_, catalogue_, faults_, writer_}, security,
                [this] { return writer_.has_room(); }),
        station_(NewStationService({security, feed_, catalogue_, commands_, lookups_})) {
    for (const stored::Change& change : remembered) Learn(change);
    syncer_.emplace(options.database, around_.processor_name, journal, metrics,
                    [this](const stored::Change& change) {
                      if (Learn(change)) around_.journal.Append(change);
                    });
    syncer_->WaitForFirstTurn(kWaitForDatabase);
  }

  absl::Status Serve(const Options& options) {
    std::unique_ptr<runtime::MetricsServer> metrics_server;
    if (!options.metrics.empty()) {
      ASSIGN_OR_RETURN(metrics_server,
                       runtime::MetricsServer::Start({.address = options.metrics,
                                                      .metrics = around_.metrics.registry,
                                                      .before_scrape = [this] { Measure(); },
                                                      .ready = [this] { return Readiness(); }}));
    }
    ASSIGN_OR_RETURN(
        const access::Server server,
        access::StartServer(security_, {.address = options.listen,
                                        .services = {ingest_.service(), station_.get()}}));
    const runtime::PeriodicTask ticker(kTickEvery, [this] { Tick(); });
    serving_ = true;
    spdlog::info("listening on {}", server.address);
    runtime::WaitForStop();

    spdlog::info("stopping");
    serving_ = false;
    ingest_.Stop();
    feed_.Close();
    history_.Abandon();
    server.grpc->Shutdown(std::chrono::system_clock::now() + std::chrono::seconds(1));
    Drain();
    return absl::OkStatus();
  }

 private:
  // Returns whether the change is news for the journal. Beds journal themselves.
  bool Learn(const stored::Change& change) {
    if (change.has_bed()) ward_.Learn(change.bed());
    if (change.has_alarm()) faults_.Restore(change.alarm());
    if (change.has_model()) catalogue_.Learn(change.model());
    return change.has_learned_model() && catalogue_.Learn(change.learned_model());
  }

  void Tick() {
    database_ready_ = syncer_->in_step();
    if (serving_) {
      ward_.Tick();
      ingest_.Tick();
      ReportOwnFaults();
      faults_.Tick();
    }
    feed_.Tick();
  }

  void ReportOwnFaults() {
    const std::string& name = around_.processor_name;
    std::string database;
    if (!syncer_->health().ok() || writer_.lag() > kStoreLagFault) {
      database = absl::StrCat("The database is unreachable from processor ", name,
                              ". Alarms still work, and history will catch up. Call support.");
    }
    std::string disk;
    if (const absl::Status health = around_.journal.health(); !health.ok()) {
      disk = absl::StrCat("Processor ", name, " cannot write to its disk (", health.message(),
                          "). Alarms still work, but are not being recorded. Call support.");
    }
    // A fault from before a restart must not be cleared while the database is yet to answer.
    if (!database.empty() || database_ready_) {
      faults_.Report(SystemFaults::kDatabase, database).IgnoreError();
    }
    faults_.Report(SystemFaults::kStateDir, disk).IgnoreError();
  }

  // What is left stays in the journal and in the edges' spools.
  void Drain() {
    around_.journal.WaitUntilWritten(kDrainFor);
    const absl::Duration deadline = runtime::MonotonicNow() + kDrainFor;
    while (syncer_->in_step() && runtime::MonotonicNow() < deadline &&
           (writer_.queued_bytes() > 0 || around_.journal.unsent_count() > 0)) {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
  }

  absl::Status Readiness() const {
    return serving_ ? absl::OkStatus() : absl::UnavailableError("not serving");
  }

  void Measure() {
    Metrics& metrics = around_.metrics;
    MeasureFeed(feed_, metrics);
    metrics.calls.Add({{"purpose", "live"}}).Set(ingest_.CountOf(v1::Hello::LIVE));
    metrics.calls.Add({{"purpose", "backlog"}}).Set(ingest_.CountOf(v1::Hello::BACKLOG));
    metrics.database_up.Set(syncer_->in_step() ? 1 : 0);
    metrics.store_lag.Set(absl::ToDoubleSeconds(writer_.lag()));
    metrics.store_queue_bytes.Set(static_cast<double>(writer_.queued_bytes()));
    metrics.journal_pending.Set(static_cast<double>(around_.journal.unsent_count()));
    metrics.certificate_expiry.Set(absl::ToDoubleSeconds(security_.expiry() - absl::UnixEpoch()));
    metrics.clock_skew.Set(absl::ToDoubleSeconds(absl::Now() - runtime::WardNow()));
  }

  const access::Security& security_;
  std::atomic<bool> serving_ = false;
  std::atomic<bool> database_ready_ = false;

  feed::Feed feed_;
  const Surroundings around_;
  Ward ward_;
  Catalogue catalogue_{around_};
  SystemFaults faults_{around_};

  SignalWriter writer_;
  std::optional<Syncer> syncer_;  // It starts once the journal has been taken in.
  History history_;

  IngestCalls ingest_;
  Commands commands_{around_, ward_, catalogue_, faults_};
  Lookups lookups_{around_, ward_, history_};
  const std::unique_ptr<grpc::Service> station_;
};

}  // namespace

absl::Status Run(const Options& options) {
  runtime::CatchStopSignals();
  ASSIGN_OR_RETURN(const auto security,
                   access::Security::Create(options.security, access::Role::kProcessor));
  RETURN_IF_ERROR(security->CheckAddress(options.listen));
  RETURN_IF_ERROR(Database::CheckUrl(options.database));
  ASSIGN_OR_RETURN(const runtime::StateDir folder, runtime::StateDir::Open(options.state_dir));
  Metrics metrics;
  ASSIGN_OR_RETURN(const auto journal, Journal::Open(folder.path() / "journal.sqlite", metrics));
  ASSIGN_OR_RETURN(const std::vector<stored::Change> remembered, journal->ReadState());
  return Processor(options, *security, metrics, *journal, remembered).Serve(options);
}

}  // namespace oxiward::processor
