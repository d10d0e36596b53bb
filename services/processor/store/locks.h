#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_LOCKS_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_LOCKS_H_

#include <cstdint>

#include "services/processor/store/database.h"

namespace oxiward::processor {

// PostgreSQL's advisory locks, by which processors take turns. Every release must use the same
// numbers, which spell "oxi" and a count.
enum class Turn : int64_t {
  kMigrate = 0x6f786901,
  // Held while positions are given out, so that a reader never passes one that is yet to commit.
  kAppend = 0x6f786902,
  // Held while partitions are added or dropped.
  kReshape = 0x6f786903,
};

// Waits for the turn, and keeps it until the transaction ends.
inline void Take(Turn turn, Transaction& transaction) {
  transaction.Execute("SELECT pg_advisory_xact_lock($1)", {static_cast<int64_t>(turn)});
}

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_LOCKS_H_
