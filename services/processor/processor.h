#ifndef OXIWARD_SERVICES_PROCESSOR_PROCESSOR_H_
#define OXIWARD_SERVICES_PROCESSOR_PROCESSOR_H_

#include <filesystem>
#include <string>

#include <absl/status/status.h>

#include "libs/access/security.h"
#include "services/processor/store/signal_tables.h"

namespace oxiward::processor {

struct Options {
  std::string listen = "127.0.0.1:7400";
  std::string metrics;
  std::string database;
  std::filesystem::path state_dir;
  std::string name;
  Retention retention;
  int max_beds = 20'000;
  double store_queue_mb = 64;
  access::SecurityOptions security;
};

// Serves until the process is asked to stop.
absl::Status Run(const Options& options);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_PROCESSOR_H_
