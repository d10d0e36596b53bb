#ifndef OXIWARD_LIBS_RUNTIME_SIGNALS_H_
#define OXIWARD_LIBS_RUNTIME_SIGNALS_H_

#include <absl/time/time.h>

namespace oxiward::runtime {

// From now on SIGTERM and SIGINT ask for a stop, and another, seconds later, ends the process.
// SIGPIPE is ignored. Call it early; threads that are already running do no harm.
void CatchStopSignals();

// Does what the first such signal does. Like the rest, it may be called from any thread.
void RequestStop();
bool StopRequested();
// Returns whether a stop has been asked for. It times by the monotonic clock.
bool WaitForStop(absl::Duration timeout = absl::InfiniteDuration());

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_SIGNALS_H_
