#include <exception>
#include <iostream>

#include "bench/benchmarks.h"
#include "libs/access/server.h"
#include "libs/runtime/signals.h"

int main(int argc, char** argv) {
  oxiward::runtime::CatchStopSignals();
  oxiward::access::RaiseDescriptorLimit();
  oxiward::runtime::Flags flags("oxiward-bench",
                                "Measures the real programs and a real PostgreSQL, on loopback.");
  oxiward::bench::AddWard(flags);
  oxiward::bench::AddReconnect(flags);
  oxiward::bench::AddTrend(flags);
  oxiward::bench::AddSoak(flags);
  oxiward::bench::AddEmptyReceiver(flags);
  try {
    return flags.Main(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "oxiward-bench: " << error.what() << "\n";
    return 1;
  }
}
