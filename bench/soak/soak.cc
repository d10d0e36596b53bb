// oxiward-bench soak: real edges replay recordings while faults come and go at random. Afterwards
// nothing may be missing.

#include <csignal>
#include <functional>
#include <random>

#include <absl/strings/str_cat.h>
#include <spdlog/spdlog.h>

#include "bench/benchmarks.h"
#include "bench/soak/audit.h"
#include "libs/runtime/clock.h"
#include "tests/support/bent_clock.h"
#include "tests/support/network.h"
#include "tests/support/proxy.h"
#include "tests/support/ward.h"

namespace oxiward::bench {
namespace {

constexpr int kSpeed = 5;

struct SoakOptions {
  int beds = 50;
  int seconds = 120;
  uint32_t seed = 1;
  bool json = false;
};

class Soak {
 public:
  explicit Soak(const SoakOptions& options) : options_(options), random_(options.seed) {
    ward_.SetOptions(clock_.options());
  }

  absl::Status Run() {
    for (size_t side = 0; side < processors_.size(); ++side) {
      StartProcessor(side);
      links_[side] = std::make_unique<test::Proxy>(ward_.processor(side).address);
    }
    watch_ = &ward_.StartWatch();
    for (int bed = 0; bed < options_.beds; ++bed) {
      const test::Arguments replay = AddBed(options_.seconds * kSpeed, kSpeed);
      edges_.push_back(&StartEdge(sent_.back().bed, replay, bed % 2));
    }
    int rounds = 0;
    const absl::Duration end = runtime::MonotonicNow() + absl::Seconds(options_.seconds);
    for (; runtime::MonotonicNow() < end; ++rounds) Break();

    spdlog::info("waiting for the backlog");
    for (test::Process* edge : edges_) {
      if (edge->Wait(absl::Minutes(5)) != 0) throw std::runtime_error(edge->err());
    }
    for (test::Process* processor : processors_) processor->Stop();
    Report report;
    report.Add("fault_rounds", rounds);
    const bool whole = Audit(sent_, ward_.database(), report);
    report.Print(options_.json);
    return whole ? absl::OkStatus() : absl::DataLossError("something was lost");
  }

 private:
  // A fault starts on one of the ward's two sides, and returns what ends it.
  using Mend = std::function<void()>;
  using Fault = Mend (Soak::*)(size_t side);

  int Between(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }

  // The queue is small, so that an outage also overflows it.
  void StartProcessor(size_t side) {
    processors_[side] = &ward_.StartProcessor(side, {"--store-queue-mb", "0.5"});
  }

  // Writes a recording for one more bed to audit, and returns the flags that replay it.
  test::Arguments AddBed(int seconds, double speed) {
    const std::vector<test::Ward::Stretch> troubles = {
        {30, 70}, {40, 84}, {25, 97, 0}, {40, 96, 160}};
    std::vector<test::Ward::Stretch> stretches;
    while (seconds > 0) {
      seconds -= stretches.emplace_back(test::Ward::Stretch{Between(40, 90)}).seconds;
      seconds -= stretches.emplace_back(troubles[Between(0, 3)]).seconds;
    }
    test::Arguments flags = ward_.Replay(stretches, speed);
    sent_.push_back({absl::StrCat("soak/", sent_.size()), flags[1], flags[3]});
    return flags;
  }

  test::Process& StartEdge(const std::string& bed, test::Arguments flags, size_t side) {
    flags.insert(flags.end(),
                 {"--processor", links_[side]->address() + "," + links_[1 - side]->address()});
    return ward_.StartEdge(bed, flags);
  }

  // Three faults at once. They are dealt like cards, so that each has its turn.
  void Break() {
    constexpr size_t kAtOnce = 3;
    if (deck_.size() < kAtOnce) {
      deck_ = {&Soak::CutLinks,     &Soak::SilenceLink, &Soak::KillProcessor,
               &Soak::FailDatabase, &Soak::FreezeEdge,  &Soak::KillEdge,
               &Soak::StepClock,    &Soak::FreezeWatch, &Soak::FloodAndClash};
      std::ranges::shuffle(deck_, random_);
    }
    std::vector<Mend> mends;
    for (; mends.size() < kAtOnce; deck_.pop_back()) {
      mends.push_back((this->*deck_.back())(Between(0, 1)));
    }
    Sleep(absl::Seconds(Between(2, 12)));
    for (const Mend& mend : mends) mend();
    Sleep(absl::Seconds(Between(1, 6)));
  }

  Mend CutLinks(size_t /*side*/) {
    spdlog::info("cutting both links");
    for (const auto& link : links_) link->Cut();
    return [this] { std::ranges::for_each(links_, &test::Proxy::Restore); };
  }

  Mend SilenceLink(size_t side) {
    spdlog::info("silently dropping link {}", side);
    links_[side]->Swallow();
    return [this, side] { links_[side]->Restore(); };
  }

  Mend KillProcessor(size_t side) {
    spdlog::info("killing processor {}", side);
    processors_[side]->Kill();
    return [this, side] { StartProcessor(side); };
  }

  Mend FailDatabase(size_t side) {
    spdlog::info(side == 0 ? "crashing the database" : "freezing the database");
    test::Postgres& database = ward_.database();
    side == 0 ? database.Crash() : database.Freeze();
    return [&database, side] { side == 0 ? database.Start() : database.Thaw(); };
  }

  static Mend Freeze(test::Process* process) {
    process->Signal(SIGSTOP);
    return [process] { process->Signal(SIGCONT); };
  }

  Mend FreezeEdge(size_t /*side*/) {
    spdlog::info("freezing an edge");
    return Freeze(edges_[Between(0, options_.beds - 1)]);
  }

  Mend FreezeWatch(size_t /*side*/) {
    spdlog::info("freezing a subscriber");
    return Freeze(watch_);
  }

  // The edge is a new one that has spooled a whole recording, so that what it owes is known.
  Mend KillEdge(size_t side) {
    spdlog::info("killing an edge that has sent nothing yet");
    test::Arguments flags = AddBed(120, 1000);
    flags.insert(flags.end(), {"--processor", test::FreeAddress()});
    Sent& sent = sent_.back();
    sent.later_seconds = 10;
    test::Process* edge = &ward_.StartEdge(sent.bed, flags);
    return [this, side, edge, sent] {
      if (!edge->WaitForLine({"link_lost raised"})) throw std::runtime_error(edge->err());
      Sleep(absl::Seconds(1));
      edge->Kill();
      edges_.push_back(&StartEdge(sent.bed, ward_.Replay({{sent.later_seconds}}), side));
    };
  }

  Mend StepClock(size_t side) {
    spdlog::info("stepping every program's clock {} an hour", side == 0 ? "back" : "forward");
    clock_.Set(side == 0 ? "-1h" : "+1h");
    return [this] { clock_.Set("+0"); };
  }

  // One of the two loses its signal by design, so their bed is not audited.
  Mend FloodAndClash(size_t side) {
    spdlog::info("flooding from two edges that claim one bed");
    std::vector<test::Process*> rivals;
    for (const char* name : {"rival-a", "rival-b"}) {
      rivals.push_back(&StartEdge(
          "noise/1",
          {"--simulate", "steady", "--speed", "500", "--state-dir", ward_.folder() / name}, side));
    }
    return [rivals] { std::ranges::for_each(rivals, &test::Process::Kill); };
  }

  const SoakOptions& options_;
  std::mt19937 random_;
  std::vector<Fault> deck_;
  test::BentClock clock_;
  std::array<std::unique_ptr<test::Proxy>, 2> links_;
  test::Ward ward_;
  std::array<test::Process*, 2> processors_{};
  test::Process* watch_ = nullptr;
  std::vector<test::Process*> edges_;
  std::vector<Sent> sent_;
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
