#include "libs/runtime/logging.h"

#include <map>
#include <memory>
#include <utility>

#include <absl/synchronization/mutex.h>
#include <grpc/support/log.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/text.h"

namespace oxiward::runtime {
namespace {

// gRPC reports each failed handshake, and a peer with a bad certificate tries every second.
constexpr absl::Duration kRepeatGrpcErrorAfter = absl::Minutes(1);

// Whether the statement at this place has been quiet for long enough to be heard again.
bool GrpcErrorIsDue(const char* file, int line) {
  struct Due {
    absl::Mutex mutex;
    std::map<std::pair<const char*, int>, absl::Duration> at ABSL_GUARDED_BY(mutex);
  };
  static Due* const due = new Due;
  absl::MutexLock lock(&due->mutex);
  absl::Duration& at = due->at[{file, line}];
  if (MonotonicNow() < at) return false;
  at = MonotonicNow() + kRepeatGrpcErrorAfter;
  return true;
}

// gRPC's threads may still log while statics are destroyed, so this logger never is.
spdlog::logger& Logger() {
  static auto* const logger =
      new spdlog::logger("oxiward", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  return *logger;
}

void LogForGrpc(gpr_log_func_args* entry) {
  const bool warn =
      entry->severity == GPR_LOG_SEVERITY_ERROR && GrpcErrorIsDue(entry->file, entry->line);
  Logger().log(warn ? spdlog::level::warn : spdlog::level::debug, "gRPC: {}",
               Printable(entry->message));
}

}  // namespace

void SetUpLogging(const std::string& level) {
  Logger().set_pattern("%Y-%m-%dT%H:%M:%S.%eZ %l %v", spdlog::pattern_time_type::utc);
  Logger().set_level(spdlog::level::from_str(level));
  spdlog::set_default_logger({&Logger(), [](spdlog::logger* /*kept*/) {}});
  gpr_set_log_function(LogForGrpc);
}

}  // namespace oxiward::runtime
