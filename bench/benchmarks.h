#ifndef OXIWARD_BENCH_BENCHMARKS_H_
#define OXIWARD_BENCH_BENCHMARKS_H_

#include "libs/runtime/flags.h"

// Each adds one subcommand of oxiward-bench.
namespace oxiward::bench {

void AddWard(runtime::Flags& program);
void AddReconnect(runtime::Flags& program);
void AddEmptyReceiver(runtime::Flags& program);
void AddTrend(runtime::Flags& program);
void AddSoak(runtime::Flags& program);

}  // namespace oxiward::bench

#endif  // OXIWARD_BENCH_BENCHMARKS_H_
