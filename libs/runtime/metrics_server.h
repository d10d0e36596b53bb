#ifndef OXIWARD_LIBS_RUNTIME_METRICS_SERVER_H_
#define OXIWARD_LIBS_RUNTIME_METRICS_SERVER_H_

#include <functional>
#include <memory>
#include <string>

#include <absl/status/statusor.h>
#include <prometheus/collectable.h>

// Link oxiward_metrics, which brings prometheus-cpp.
namespace oxiward::runtime {

// Serves /metrics for Prometheus, /healthz (200 while the process runs) and /readyz, in plain HTTP.
class MetricsServer {
 public:
  struct Options {
    std::string address;
    // Usually a prometheus::Registry.
    std::shared_ptr<prometheus::Collectable> metrics;
    // These two may be null, and are called on the server's threads.
    // Sets the gauges that are cheaper to read when asked for than to keep up to date.
    std::function<void()> before_scrape;
    // /readyz gives 200 for OK, and otherwise 503 and the message.
    std::function<absl::Status()> ready;
  };

  static absl::StatusOr<std::unique_ptr<MetricsServer>> Start(Options options);
  // Waits for requests that are under way.
  virtual ~MetricsServer() = default;

  virtual int port() const = 0;
};

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_METRICS_SERVER_H_
