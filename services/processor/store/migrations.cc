#include "services/processor/store/migrations.h"

#include "services/processor/store/locks.h"

namespace oxiward::processor {

absl::Status Migrate(Database& database, std::span<const char* const> migrations) {
  constexpr absl::Duration kMigrationTimeout = absl::Minutes(10);
  return database.Run(kMigrationTimeout, [&](Transaction& transaction) {
    Take(Turn::kMigrate, transaction);
    transaction.Execute(R"sql(
        CREATE TABLE IF NOT EXISTS schema_migrations (
          version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now()))sql");
    size_t applied = 0;
    transaction.Execute("SELECT coalesce(max(version), 0) FROM schema_migrations", {},
                        [&](const Row& row) { applied = row.Integer(0); });
    for (size_t version = applied + 1; version <= migrations.size(); ++version) {
      transaction.Execute(migrations[version - 1]);
      transaction.Execute("INSERT INTO schema_migrations (version) VALUES ($1)", {version});
    }
  });
}

}  // namespace oxiward::processor
