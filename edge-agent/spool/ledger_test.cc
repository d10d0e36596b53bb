#include "edge-agent/spool/ledger.h"

#include <numeric>
#include <random>
#include <set>

#include <gmock/gmock.h>

#include "edge-agent/spool/test_blocks.h"

namespace oxiward::edge {
namespace {

void Fill(Ledger& ledger, uint64_t count) {
  while (count-- > 0) ledger.Append(*TestEntry(ledger.current().blocks + 1));
}

double Lost(const Ledger& ledger, Loss why) { return ledger.losses().at(static_cast<size_t>(why)); }

TEST(RangeSetTest, AgreesWithAPlainSet) {
  std::mt19937 random(3);
  RangeSet set;
  std::set<uint64_t> plain;
  for (int step = 0; step < 1000; ++step) {
    const uint64_t first = 1 + random() % 60;
    const Range range = {first, first + random() % 8 - 1};
    uint64_t removed = 0;
    for (uint64_t i = range.first; i <= range.last; ++i) {
      removed += plain.erase(i);
      if (step % 2 == 0) plain.insert(i);
    }
    if (step % 2 == 0) {
      set.Add(range);
    } else {
      ASSERT_EQ(set.Remove(range), removed);
    }
    ASSERT_EQ(set.size(), plain.size());
    ASSERT_EQ(set.Contains(first), plain.contains(first));
    ASSERT_EQ(set.Complement().Complement(), set);
    ASSERT_EQ(RangeSet::Parse(set.ToString()), set);
  }
}

TEST(RangeSetTest, RefusesDamagedText) {
  for (const char* text : {"1", "0-4", "1-x", "1-18446744073709551615"}) {
    EXPECT_EQ(RangeSet::Parse(text), std::nullopt) << text;
  }
}

TEST(LedgerTest, HoldsTheWarmUpOfWhatIsPendingAndOfWhatIsToCome) {
  Ledger ledger(TestStream(1), absl::Hours(72));
  Fill(ledger, 1000);
  ledger.Commit(1, {1, 300});
  ledger.Commit(1, {401, 1000});
  EXPECT_EQ(ledger.current().pending.ToString(), "301-400");
  EXPECT_EQ(ledger.current().held.ToString(), "201-400,901-1000");
}

TEST(LedgerTest, Holds72HoursThenDropsTheOldest) {
  constexpr uint64_t kBlocks = 72 * 3600 * 10 / 4;
  Stream earlier = TestStream(1);
  earlier.blocks = kBlocks - 10;
  earlier.samples = 20 * static_cast<int64_t>(earlier.blocks);
  earlier.pending.Add({1, earlier.blocks});
  earlier.held = earlier.pending;
  Ledger ledger(TestStream(2), absl::Hours(72));
  ledger.Adopt({earlier});
  Fill(ledger, 10);
  EXPECT_EQ(Lost(ledger, Loss::kRetention), 0);
  Fill(ledger, 5);
  EXPECT_NEAR(Lost(ledger, Loss::kRetention), 2, 1e-6);
  EXPECT_EQ(ledger.streams().front().held.ranges().front().first, 6);
  EXPECT_EQ(ledger.current().pending.size(), 15);
}

TEST(LedgerTest, KeepsNothingTakenWhileAnotherEdgeHeldTheBed) {
  Ledger ledger(TestStream(1), absl::Hours(72));
  Fill(ledger, 10);
  ledger.Disown(8);
  Fill(ledger, 10);
  EXPECT_EQ(ledger.Reclaim(), 22);
  Fill(ledger, 10);
  EXPECT_EQ(ledger.current().held.ToString(), "1-7,22-30");
  EXPECT_NEAR(Lost(ledger, Loss::kConflict), 14 * 0.4, 1e-6);
}

TEST(LedgerTest, KeepsAFinishedStreamOnlyWhileItPlacesTheNextInTime) {
  Stream finished = TestStream(1);
  finished.origin = absl::FromUnixSeconds(1000);
  Ledger ledger(TestStream(2), absl::Hours(72));
  ledger.Adopt({finished});
  EXPECT_EQ(ledger.streams().size(), 2);
  ledger.SetOrigin(2, absl::FromUnixSeconds(2000));
  EXPECT_EQ(ledger.streams().size(), 1);
}

TEST(LedgerTest, EveryBlockIsPendingCommittedOrCountedAsLost) {
  std::mt19937 random(5);
  Ledger ledger(TestStream(1), absl::Seconds(20));
  double committed_s = 0;
  for (int step = 0; step < 500; ++step) {
    Fill(ledger, 1 + random() % 6);
    const uint64_t first = ledger.current().blocks - random() % 30 % ledger.current().blocks;
    const double before_s = ledger.pending_s();
    switch (random() % 8) {
      case 0:
        ledger.Lose(1, {first, first + 3}, Loss::kDamaged);
        break;
      case 1:
        ledger.Disown(first);
        break;
      case 2:
        ledger.Commit(1, {first, first + 9});
        committed_s += before_s - ledger.pending_s();
        break;
      default:
        ledger.Reclaim();
    }
    const double lost_s = std::accumulate(ledger.losses().begin(), ledger.losses().end(), 0.0);
    ASSERT_NEAR(ledger.pending_s() + committed_s + lost_s, 0.4 * ledger.current().blocks, 1e-6);
    ASSERT_LE(ledger.pending_s(), 20.001);
  }
  EXPECT_GT(Lost(ledger, Loss::kRetention), 0);
}

}  // namespace
}  // namespace oxiward::edge
