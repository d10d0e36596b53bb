#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_TABLES_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_TABLES_H_

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "services/processor/metrics.h"
#include "services/processor/store/database.h"
#include "services/processor/store/signal_batch.h"

namespace oxiward::processor {

// How long signals are kept. They are dropped a partition at a time, so up to a day longer.
struct Retention {
  absl::Duration trends = absl::Hours(90 * 24);
  absl::Duration waveforms = absl::Hours(72);
};

// Writes batches to the tables of trends and waveforms, and looks after their partitions. Not
// thread-safe.
class SignalTables {
 public:
  SignalTables(Database& database, Retention retention, Metrics& metrics);

  // All or nothing, and harmless to repeat. Errors are those of Database::Run.
  absl::Status Store(std::span<const SignalBatch> batches, absl::Time now);
  absl::Status DropExpired(absl::Time now);

 private:
  struct Table {
    const char* name;
    absl::Duration partition_span;
    absl::Duration retention;
    std::set<absl::Time> partitions;  // The starts of those that are known to exist.
  };

  absl::Status MakeRoomFor(std::span<const SignalBatch> batches);
  void ReadBedKeys(std::span<const SignalBatch> batches, Transaction& transaction);
  void StoreTrends(std::span<const SignalBatch> batches, bool live, Transaction& transaction);
  void StoreWaves(std::span<const SignalBatch> batches, Transaction& transaction);
  // False, and counted, for a row that is already past the table's retention.
  bool Keeps(const Table& table, absl::Time start);

  Database& database_;
  Metrics& metrics_;
  Table trends_;
  Table waves_;
  // Read anew in each transaction: a restored database may give a key to another bed.
  std::map<std::string, int64_t> bed_keys_;
  absl::Time now_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_SIGNAL_TABLES_H_
