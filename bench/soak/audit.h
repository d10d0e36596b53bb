#ifndef OXIWARD_BENCH_SOAK_AUDIT_H_
#define OXIWARD_BENCH_SOAK_AUDIT_H_

#include <string>
#include <vector>

#include "bench/report.h"
#include "tests/support/postgres.h"

namespace oxiward::bench {

// What a bed's edge was given to send.
struct Sent {
  std::string bed;
  std::string recording;
  std::string sensor;
  // What a second run of the edge sent, after the first was killed.
  int later_seconds = 0;
};

// Whether every second is stored exactly once, and every alarm that `oxiward analyze` finds in the
// recordings is in the history. It logs each that is not.
bool Audit(const std::vector<Sent>& beds, const test::Postgres& database, Report& report);

}  // namespace oxiward::bench

#endif  // OXIWARD_BENCH_SOAK_AUDIT_H_
