#include "edge-agent/spool/spool.h"

#include <sys/resource.h>

#include <csignal>
#include <fstream>
#include <numeric>
#include <random>

#include <absl/cleanup/cleanup.h>
#include <gmock/gmock.h>

#include "edge-agent/spool/test_blocks.h"
#include "libs/runtime/files.h"
#include "tests/support/temp_dir.h"
#include "tests/support/wait.h"

namespace oxiward::edge {
namespace {

using test::Eventually;

class SpoolTest : public ::testing::Test {
 protected:
  void Open(int64_t id, size_t most_unwritten_blocks = 9000) {
    spool_.reset();
    spool_ = *Spool::Open(
        {.folder = folder_.path(), .most_unwritten_blocks = most_unwritten_blocks}, TestStream(id));
    ASSERT_TRUE(Eventually([this] { return spool_->Loaded(); }));
  }

  // Leaves stream 1 in a closed file.
  void WriteEarlierRun(uint64_t blocks) {
    Open(1);
    for (uint64_t i = 1; i <= blocks; ++i) spool_->Append(TestEntry(i));
    spool_.reset();
  }

  // How many of stream 1's blocks can be had, each of which must be right.
  size_t Recover(uint64_t blocks) {
    absl::StatusOr<std::vector<EntryPtr>> entries;
    EXPECT_TRUE(Eventually([&] { return (entries = spool_->Read(1, {1, blocks})).ok(); }));
    for (const EntryPtr& entry : entries.value_or(std::vector<EntryPtr>{})) {
      const EntryPtr right = TestEntry(entry->block.sequence());
      EXPECT_EQ(entry->block.SerializeAsString(), right->block.SerializeAsString());
      EXPECT_EQ(entry->record->model(), right->record->model());
    }
    return entries.ok() ? entries->size() : 0;
  }

  double Lost(Loss why) const { return spool_->health().losses.at(static_cast<size_t>(why)); }

  test::TempDir folder_;
  const std::string file_ = folder_ / "spool.db";
  std::unique_ptr<Spool> spool_;
};

TEST_F(SpoolTest, ALaterRunFindsWhatIsUncommittedWithItsRecordsAndOrigin) {
  Open(1);
  for (uint64_t i = 1; i <= 300; ++i) spool_->Append(TestEntry(i, i <= 250 ? 1 : 2));
  spool_->SetOrigin(1, absl::FromUnixSeconds(1000));
  spool_->Commit(1, {1, 200});
  Open(2);
  const Stream earlier = spool_->streams().front();
  EXPECT_EQ(earlier.pending.ToString(), "201-300");
  EXPECT_EQ(earlier.origin, absl::FromUnixSeconds(1000));
  const std::vector<EntryPtr> entries = *spool_->Read(1, {1, 300});
  ASSERT_EQ(entries.size(), 200);
  EXPECT_EQ(entries[149]->record->model(), "model 1");
  EXPECT_EQ(entries[150]->record->model(), "model 2");
  EXPECT_EQ(spool_->health().losses, Losses{});
}

TEST_F(SpoolTest, WhatIsCommittedLeavesTheDisk) {
  WriteEarlierRun(300);
  Open(2);
  spool_->Commit(1, {1, 300});
  spool_.reset();
  EXPECT_THAT(*(*SpoolFile::Open(file_))->Read(1, {1, 300}), ::testing::IsEmpty());
}

TEST_F(SpoolTest, ALaterFormatIsRefusedAndLeftAlone) {
  ASSERT_TRUE(runtime::Sqlite::Open(file_, {"CREATE TABLE a (x)", "CREATE TABLE b (x)"}).ok());
  const absl::Status status = Spool::Open({.folder = folder_.path()}, TestStream(1)).status();
  EXPECT_THAT(std::string(status.message()), ::testing::HasSubstr("later release"));
}

TEST_F(SpoolTest, AFileCutShortLosesOnlyItsLastPage) {
  WriteEarlierRun(1000);
  std::filesystem::resize_file(file_, std::filesystem::file_size(file_) - 4096);
  Open(2);
  const size_t recovered = Recover(1000);
  EXPECT_GE(recovered, 950);
  EXPECT_NEAR(Lost(Loss::kDamaged), 0.4 * (1000 - recovered), 1e-6);
  EXPECT_EQ(spool_->health().repairs, 1);
}

TEST_F(SpoolTest, AFileOfRubbishIsKeptAsideAndTheSpoolGoesOn) {
  folder_.Write("spool.db", std::string(9000, 'x'));
  WriteEarlierRun(10);
  Open(2);
  EXPECT_EQ(Recover(10), 10);
  EXPECT_EQ(std::filesystem::file_size(folder_ / "spool.unreadable.db"), 9000);
}

TEST_F(SpoolTest, AFlippedBitNeverMovesSamplesToAnotherBed) {
  WriteEarlierRun(10);
  std::string bytes = *runtime::ReadFile(file_);
  for (size_t at = 0; (at = bytes.find("icu/1", at)) != std::string::npos;) bytes[at + 4] = '3';
  folder_.Write("spool.db", bytes);
  Open(2);
  EXPECT_EQ(spool_->streams().size(), 1);
  EXPECT_EQ(spool_->health().repairs, 1);
}

TEST_F(SpoolTest, RandomDamageNeverGivesAWrongBlockOrAnUncountedLoss) {
  WriteEarlierRun(300);
  const std::string whole = *runtime::ReadFile(file_);
  // The first pages hold the schema and the list of streams, without which nothing can be counted.
  constexpr size_t kFirstPages = 4 * 4096;
  std::mt19937 random(11);
  size_t lost = 0;
  for (int round = 0; round < 15; ++round) {
    spool_.reset();
    std::string bytes = whole;
    const size_t length = round % 2 == 0 ? 3 : 4096;
    const size_t at = kFirstPages + random() % (bytes.size() - kFirstPages - length);
    for (size_t i = at; i < at + length; ++i) bytes[i] = static_cast<char>(random());
    folder_.Write("spool.db", bytes);
    Open(2);
    const size_t recovered = Recover(300);
    ASSERT_NEAR(Lost(Loss::kDamaged), 0.4 * (300 - recovered), 1e-6) << "round " << round;
    lost += 300 - recovered;
  }
  EXPECT_GT(lost, 0);
}

TEST_F(SpoolTest, WithTheDiskFullBlocksWaitInMemoryAndTheOldestAreCounted) {
  Open(1, 100);
  {
    rlimit usual{};
    ASSERT_EQ(::getrlimit(RLIMIT_FSIZE, &usual), 0);
    const rlimit none = {0, usual.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    ASSERT_EQ(::setrlimit(RLIMIT_FSIZE, &none), 0);
    const absl::Cleanup restore = [&usual] { ::setrlimit(RLIMIT_FSIZE, &usual); };
    for (uint64_t i = 1; i <= 130; ++i) spool_->Append(TestEntry(i));
    ASSERT_TRUE(Eventually([this] { return !spool_->health().writable; }));
    EXPECT_FALSE(spool_->Crowded());
    EXPECT_EQ(Recover(130), 100);
  }
  EXPECT_NEAR(Lost(Loss::kDiskFull), 30 * 0.4, 1e-6);
  ASSERT_TRUE(Eventually([this] { return spool_->health().writable; }));
  Open(2);
  EXPECT_EQ(Recover(130), 100);
}

}  // namespace
}  // namespace oxiward::edge
