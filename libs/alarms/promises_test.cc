#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <random>

#include <gtest/gtest.h>

#include "libs/alarms/lifecycle.h"
#include "libs/alarms/test_bed.h"

namespace oxiward::alarms {
namespace {

// One call of the monitor, and what it was given.
struct Turn {
  const TestBed& bed;  // Its events are this call's alone.
  std::optional<oximetry::Reading> reading;
  bool by_person = false;
  bool restarted = false;

  bool good() const { return reading && reading->spo2_pct; }
};

// Drives a monitor through stretches of everything that can happen to a bed.
class RandomTimeline {
 public:
  RandomTimeline(int seed, std::function<void(const Turn&)> check)
      : random_(seed), check_(std::move(check)) {}

  void Run() {
    for (int i = 0; i < 40 && !testing::Test::HasFailure(); ++i) {
      Stretch();
      if (Pick(0, 2) == 0) Person();
      if (Pick(0, 9) == 0) Restart();
    }
  }

 private:
  int Pick(int least, int most) { return std::uniform_int_distribution(least, most)(random_); }

  void Check(const Turn& turn) {
    check_(turn);
    bed_.events.clear();
  }

  void Stretch() {
    const int block_pct = Pick(0, 3) == 0 ? Pick(0, 1) * 30 : 100;
    const int reading_pct = Pick(0, 5) == 0 ? 0 : 100;
    const int good_pct = std::array{0, 0, 10, 60, 100}[Pick(0, 4)];
    const oximetry::Reading good = GoodReading(Pick(70, 100), Pick(35, 160));
    // Any status, kOk with no numbers included.
    const oximetry::Reading withheld = {.status = static_cast<oximetry::Status>(Pick(1, 7))};
    for (int left = Pick(1, 45); left > 0; --left) {
      bed_.Silence(1);
      Check({bed_});
      if (Pick(1, 100) > block_pct) continue;
      bed_.monitor.OnBlock(bed_.now, bed_.events);
      Check({bed_});
      if (Pick(1, 100) > reading_pct) continue;
      const oximetry::Reading& reading = Pick(1, 100) <= good_pct ? good : withheld;
      bed_.monitor.OnReading(reading, bed_.now, bed_.events);
      Check({bed_, reading});
    }
  }

  void Person() {
    Monitor& monitor = bed_.monitor;
    const int action = Pick(0, 11);
    if (action == 0) {
      monitor.Standby(absl::Seconds(Pick(0, 60)), bed_.now, bed_.events);
    } else if (action == 1) {
      monitor.Discharge(bed_.now, bed_.events);
    } else if (action == 2) {
      monitor.Admit(bed_.now, bed_.events);
    } else if (action <= 5) {
      Settings settings = DefaultSettings(static_cast<Profile>(Pick(1, 3)));
      settings.depth_time = Pick(0, 1) * 25;
      settings.dips_per_hour = Pick(0, 2);
      monitor.SetSettings(settings, bed_.now, bed_.events);
    } else {
      for (const Alarm& alarm : monitor.Active()) bed_.Acknowledge(alarm.kind);
    }
    Check({.bed = bed_, .by_person = true});
  }

  void Restart() {
    const Monitor old = bed_.monitor;
    bed_.monitor = Monitor(old.settings());
    bed_.monitor.Restore(old.Active(), old.monitored(), old.standby_left(bed_.now), bed_.now);
    Check({.bed = bed_, .restarted = true});
  }

  std::mt19937 random_;
  std::function<void(const Turn&)> check_;
  TestBed bed_;
};

constexpr int kTimelines = 60;

TEST(Promise, AMonitoredBedIsNeverQuietlyUnmonitored) {
  int overdue_turns = 0;
  for (int seed = 0; seed < kTimelines; ++seed) {
    Moment last_good;
    RandomTimeline(seed, [&](const Turn& turn) {
      const Monitor& monitor = turn.bed.monitor;
      const auto says_unmonitored = [&](const KindRow& row) {
        return monitor.Holds(row.kind) && (row.technical || row.kind == Kind::kPulseLost);
      };
      const bool alarming = std::any_of(kKinds.begin(), kKinds.end(), says_unmonitored);
      // A new process cannot know how long the bed had waited, only whether it was alarming.
      if (turn.good() || monitor.monitoring() != Monitoring::kActive ||
          (turn.restarted && !alarming)) {
        last_good = turn.bed.now;
      }
      if (turn.bed.now - last_good < absl::Seconds(20)) return;
      ++overdue_turns;
      EXPECT_TRUE(alarming) << "seed " << seed << " at " << turn.bed.now;
    }).Run();
  }
  EXPECT_GT(overdue_turns, 1000);
}

TEST(Promise, ANumberOnAScreenIsFresh) {
  int blanked_turns = 0;
  for (int seed = 0; seed < kTimelines; ++seed) {
    Moment last_heard;
    RandomTimeline(seed, [&](const Turn& turn) {
      const auto shown = turn.bed.monitor.reading(turn.bed.now);
      if (turn.reading) {
        last_heard = turn.bed.now;
        EXPECT_EQ(shown, turn.reading) << "seed " << seed;
      }
      if (turn.bed.now - last_heard < absl::Seconds(5)) return;
      ++blanked_turns;
      EXPECT_FALSE(shown) << "seed " << seed << " at " << turn.bed.now;
    }).Run();
  }
  EXPECT_GT(blanked_turns, 1000);
}

TEST(Promise, LosingTheSignalNeverEndsAPhysiologicalAlarm) {
  int survivals = 0;
  for (int seed = 0; seed < kTimelines; ++seed) {
    std::array<bool, kKinds.size()> held = {};
    RandomTimeline(seed, [&](const Turn& turn) {
      for (const KindRow& row : kKinds) {
        const bool holds = turn.bed.monitor.Holds(row.kind);
        const bool did = std::exchange(held[IndexOf(row.kind)], holds);
        if (row.technical || !did || turn.good() || turn.by_person) continue;
        ++survivals;
        EXPECT_TRUE(holds) << row.name << ", seed " << seed << " at " << turn.bed.now;
      }
    }).Run();
  }
  EXPECT_GT(survivals, 1000);
}

TEST(Promise, EventsTellTheWholeStoryAndEveryPauseEnds) {
  for (int seed = 0; seed < kTimelines; ++seed) {
    std::map<Kind, Alarm> told;
    RandomTimeline(seed, [&](const Turn& turn) {
      for (const Alarm& event : turn.bed.events) {
        EXPECT_EQ(event.revision, told.contains(event.kind) ? told[event.kind].revision + 1 : 1);
        told[event.kind] = event;
        if (event.state == State::kCleared) told.erase(event.kind);
      }
      EXPECT_EQ(turn.bed.monitor.Active().size(), told.size()) << "seed " << seed;
      for (const Alarm& alarm : turn.bed.monitor.Active()) {
        EXPECT_EQ(alarm.state, told[alarm.kind].state) << "seed " << seed;
        EXPECT_FALSE(alarm.state == State::kAcknowledged && turn.bed.now - alarm.since >= kPause);
      }
    }).Run();
  }
}

}  // namespace
}  // namespace oxiward::alarms
