// Files, state folders and SQLite.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/runtime/files.h"
#include "libs/runtime/sqlite.h"
#include "libs/runtime/status.h"
#include "tests/support/temp_dir.h"

namespace oxiward::runtime {
namespace {

namespace fs = std::filesystem;

constexpr fs::perms kOwnerOnly = fs::perms::owner_read | fs::perms::owner_write;

TEST(FilesTest, AtomicWriteReplacesAndLeavesNoDraft) {
  const test::TempDir folder;
  folder.Write("file", "a longer old content");
  ASSERT_TRUE(WriteFileAtomically(folder / "file", "new").ok());
  EXPECT_EQ(*ReadFile(folder / "file"), "new");
  EXPECT_EQ(fs::status(folder / "file").permissions(), kOwnerOnly);
  fs::create_directory(folder / "folder");
  EXPECT_FALSE(WriteFileAtomically(folder / "folder", "new").ok());
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 2);
  EXPECT_TRUE(absl::IsNotFound(ReadFile(folder / "absent").status()));
}

TEST(StateDirTest, HasOneHolderAtATime) {
  const test::TempDir folder;
  {
    const auto first = StateDir::Open(folder / "a/b");
    ASSERT_TRUE(first.ok()) << first.status();
    EXPECT_THAT(Message(StateDir::Open(folder / "a/b").status()),
                testing::HasSubstr("another process is using it"));
  }
  EXPECT_TRUE(StateDir::Open(folder / "a/b").ok());
}

class SqliteTest : public testing::Test {
 protected:
  static constexpr char kFirst[] = "CREATE TABLE t (id INTEGER PRIMARY KEY, value);";
  static constexpr char kSecond[] = "ALTER TABLE t ADD more; UPDATE t SET more = 7;";

  absl::StatusOr<std::unique_ptr<Sqlite>> Open(const std::vector<std::string_view>& migrations) {
    return Sqlite::Open(folder_ / "db", migrations);
  }

  test::TempDir folder_;
};

TEST_F(SqliteTest, ValuesComeBackAsTheyWent) {
  const auto database = Open({kFirst}).value();
  const std::string bytes("a\0\xff'; --", 7);
  ASSERT_TRUE(database
                  ->Execute("INSERT INTO t (value) VALUES (?), (?), (?), (?)",
                            {Blob{bytes}, std::string_view(), std::nullopt, int64_t{1} << 60})
                  .ok());
  std::vector<std::string> values;
  ASSERT_TRUE(database
                  ->Query("SELECT value FROM t ORDER BY id", {},
                          [&](const SqlRow& row) {
                            values.push_back(row.IsNull(0) ? "null" : row.String(0));
                          })
                  .ok());
  EXPECT_THAT(values, testing::ElementsAre(bytes, "", "null", "1152921504606846976"));
  EXPECT_EQ(fs::status(folder_ / "db").permissions(), kOwnerOnly);
}

TEST_F(SqliteTest, FailedTransactionLeavesNothing) {
  const auto database = Open({kFirst}).value();
  const absl::Status status = database->Transaction([&] {
    RETURN_IF_ERROR(database->Execute("INSERT INTO t (id) VALUES (1)"));
    return database->Execute("INSERT INTO t (id) VALUES (1)");
  });
  EXPECT_TRUE(absl::IsAlreadyExists(status)) << status;
  EXPECT_EQ(*database->QueryInt("SELECT count(*) FROM t"), 0);
}

TEST_F(SqliteTest, MigratesForwardOnlyAndAllOrNothing) {
  ASSERT_TRUE(Open({kFirst}).value()->Execute("INSERT INTO t (id) VALUES (1)").ok());
  EXPECT_FALSE(Open({kFirst, kSecond, "nonsense"}).ok());
  EXPECT_EQ(*Open({kFirst, kSecond}).value()->QueryInt("SELECT more FROM t"), 7);
  EXPECT_TRUE(absl::IsFailedPrecondition(Open({kFirst}).status()));
}

TEST_F(SqliteTest, DamageAndAFullDiskHaveTheirOwnCodes) {
  {
    const auto database = Open({kFirst}).value();
    ASSERT_TRUE(database->Execute("PRAGMA max_page_count = 8").ok());
    EXPECT_TRUE(absl::IsResourceExhausted(
        database->Execute("INSERT INTO t (value) VALUES (zeroblob(1000000))")));
  }
  folder_.Write("db", std::string(8192, 'x'));
  EXPECT_TRUE(absl::IsDataLoss(Open({kFirst}).status()));
}

}  // namespace
}  // namespace oxiward::runtime
