// oxiward-bench ward: a processor under a ward's load, beside an empty receiver under the same.

#include "tests/support/ward.h"

#include <unistd.h>

#include <algorithm>

#include <absl/synchronization/mutex.h>
#include <spdlog/spdlog.h>

#include "bench/benchmarks.h"
#include "bench/report.h"
#include "bench/ward/load.h"
#include "bench/ward/site.h"
#include "libs/client/follower.h"
#include "libs/runtime/clock.h"
#include "tests/support/network.h"

namespace oxiward::bench {
namespace {

constexpr int kSubscribers = 10;
// Each bed's first batch also stores its key and its sensor record, and half have had one by then.
constexpr absl::Duration kProcessorSettles = absl::Seconds(5);
constexpr absl::Duration kReceiverSettles = absl::Seconds(1);
// The empty receiver's cost is steady, so a longer run would tell no more.
constexpr absl::Duration kLongestFloor = absl::Seconds(10);

struct WardOptions {
  int beds = 300;
  int seconds = 15;
  bool tls = false;
  bool json = false;
};

// Collects, from every subscriber, how long each new alarm about a patient took to arrive.
class AlarmTimer {
 public:
  explicit AlarmTimer(const Load& load) : load_(load) {}

  void OnResponse(const v1::SubscribeResponse& response) {
    const absl::Duration now = runtime::MonotonicNow();
    absl::MutexLock lock(&mutex_);
    for (const v1::Alarm& event : response.alarms()) {
      if (!timing_ || event.revision() != 1) continue;
      false_offline_ += event.kind() == v1::ALARM_KIND_BED_OFFLINE ? 1 : 0;
      if (event.technical()) continue;
      const auto due = load_.DueTime(BedNumber(event.bed()), event.onset().seconds());
      if (due) delays_ms_.push_back(absl::ToDoubleMilliseconds(now - *due));
    }
  }

  void Start() {
    absl::MutexLock lock(&mutex_);
    timing_ = true;
  }

  void Stop(Report& report) {
    absl::MutexLock lock(&mutex_);
    timing_ = false;
    report.Add("alarm_deliveries", static_cast<double>(delays_ms_.size()));
    report.Add("alarm_p50_ms", Percentile(delays_ms_, 0.5));
    report.Add("alarm_p99_ms", Percentile(delays_ms_, 0.99));
    report.Add("alarm_max_ms", Percentile(delays_ms_, 1));
    report.Add("beds_gone_offline", false_offline_ / double{kSubscribers});
  }

 private:
  const Load& load_;
  absl::Mutex mutex_;
  bool timing_ ABSL_GUARDED_BY(mutex_) = false;
  std::vector<double> delays_ms_ ABSL_GUARDED_BY(mutex_);
  int false_offline_ ABSL_GUARDED_BY(mutex_) = 0;
};

class WardBenchmark {
 public:
  explicit WardBenchmark(const WardOptions& options)
      : options_(options),
        ramp_(absl::Milliseconds(options.tls ? 10 : 1.5) * options.beds),
        window_(absl::Seconds(options.seconds)),
        site_(options.tls, options.beds),
        scripts_(WriteScripts(ramp_ + kProcessorSettles + window_ + absl::Seconds(10))) {}

  absl::Status Run() {
    report_.Add("beds", options_.beds);
    report_.Add("seconds", options_.seconds);
    const double floor = MeasureEmptyReceiver();
    const double processor = MeasureProcessor();
    const double messages_per_s = options_.beds / absl::ToDoubleSeconds(kBlockTime);
    report_.Add("processor_cores", processor);
    report_.Add("processor_us_per_block", 1e6 * processor / messages_per_s);
    report_.Add("empty_receiver_us_per_block", 1e6 * floor / messages_per_s);
    report_.Add("cpu_vs_empty_receiver", processor / floor);
    report_.Print(options_.json);
    return absl::OkStatus();
  }

 private:
  Load::Options LoadOn(const std::string& address) const {
    return {address, options_.beds, ramp_, [this](int bed) { return site_.EdgeCredentials(bed); }};
  }

  // How many cores' worth the process uses over the next `window`.
  static double CoresOver(absl::Duration window, pid_t pid) {
    const absl::Duration began = runtime::MonotonicNow();
    const absl::Duration before = CpuTimeOf(pid);
    Sleep(window);
    return absl::FDivDuration(CpuTimeOf(pid) - before, runtime::MonotonicNow() - began);
  }

  double MeasureEmptyReceiver() {
    spdlog::info("driving the empty receiver with {} beds", options_.beds);
    const std::string address = test::FreeAddress();
    test::Arguments command = site_.ServerFlags();
    command.insert(command.begin(),
                   {test::Program("oxiward-bench"), "empty-receiver", "--listen", address});
    test::Process receiver(command);
    if (!receiver.WaitForLine({"listening"})) throw std::runtime_error(receiver.err());
    Load load(LoadOn(address), scripts_);
    Sleep(load.ramped_at() + kReceiverSettles - runtime::MonotonicNow());
    const double cores = CoresOver(std::min(window_, kLongestFloor), receiver.pid());
    const Load::Totals totals = load.Finish();
    if (totals.broken_calls > 0)
      throw std::runtime_error("the floor's load broke: " + totals.last_error);
    return cores;
  }

  double MeasureProcessor() {
    spdlog::info("driving the processor");
    test::Ward ward(DurablePostgres());
    const pid_t processor = ward.StartProcessor(0, site_.ServerFlags()).pid();
    const double idle_kb = ResidentKbOf(processor);
    Load load(LoadOn(ward.processor().address), scripts_);
    AlarmTimer timer(load);
    std::vector<std::unique_ptr<client::Follower>> subscribers;
    subscribers.reserve(kSubscribers);
    for (int i = 0; i < kSubscribers; ++i) {
      subscribers.push_back(std::make_unique<client::Follower>(
          Must(client::Station::Dial(site_.viewer(), ward.processor().address)),
          client::Follower::Options{.on_change = [&](const v1::SubscribeResponse& response) {
            NeverPreempt();
            timer.OnResponse(response);
          }}));
    }
    Sleep(load.ramped_at() + kProcessorSettles - runtime::MonotonicNow());

    timer.Start();
    const absl::Duration own_cpu = CpuTimeOf(getpid());
    const double first_half = CoresOver(window_ / 2, processor);
    report_.Add("memory_kb_per_bed_halfway", (ResidentKbOf(processor) - idle_kb) / options_.beds);
    const double second_half = CoresOver(window_ / 2, processor);
    report_.Add("memory_kb_per_bed", (ResidentKbOf(processor) - idle_kb) / options_.beds);
    report_.Add("load_cores", absl::FDivDuration(CpuTimeOf(getpid()) - own_cpu, window_));
    timer.Stop(report_);

    const Load::Totals totals = load.Finish();
    if (totals.broken_calls > 0) spdlog::warn("a call broke: {}", totals.last_error);
    report_.Add("blocks", static_cast<double>(totals.blocks_due));
    report_.Add("lost_blocks", static_cast<double>(totals.blocks_due - totals.blocks_committed));
    report_.Add("broken_calls", static_cast<double>(totals.broken_calls));
    report_.Add("seconds_sent", static_cast<double>(totals.seconds_due));
    report_.Add("seconds_stored",
                static_cast<double>(ward.database().Count("SELECT count(*) FROM trend_seconds")));
    return (first_half + second_half) / 2;
  }

  const WardOptions& options_;
  const absl::Duration ramp_;
  const absl::Duration window_;
  const Site site_;
  const std::vector<Script> scripts_;
  Report report_;
};

}  // namespace

void AddWard(runtime::Flags& program) {
  runtime::Flags& flags = program.Subcommand(
      "ward", "Drive a processor with a ward's load, and an empty receiver with the same.");
  auto& options = flags.Make<WardOptions>();
  flags.Add("--beds", &options.beds, "Beds, each on its own connection").Range(1, 20'000);
  flags.Add("--seconds", &options.seconds, "How long to measure").Range(1, 3600);
  flags.Add("--tls", &options.tls, "Use mutual TLS, with a certificate for each bed");
  flags.Add("--json", &options.json, "Print the figures as one line of JSON");
  flags.OnRun([&options] { return WardBenchmark(options).Run(); });
}

}  // namespace oxiward::bench
