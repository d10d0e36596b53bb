#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_MIGRATIONS_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_MIGRATIONS_H_

#include <span>

#include <absl/status/status.h>

#include "services/processor/store/database.h"

namespace oxiward::processor {

// The files of migrations/, in order. The build generates this function.
std::span<const char* const> BuiltInMigrations();

// Applies those that the database lacks, all or none. Processors that start together take turns. A
// schema from a later release is accepted: migrations only add, so that processors can be upgraded
// one at a time.
absl::Status Migrate(Database& database, std::span<const char* const> migrations);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_MIGRATIONS_H_
