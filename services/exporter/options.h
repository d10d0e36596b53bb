#ifndef OXIWARD_SERVICES_EXPORTER_OPTIONS_H_
#define OXIWARD_SERVICES_EXPORTER_OPTIONS_H_

#include <filesystem>
#include <string>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "libs/access/security.h"
#include "libs/runtime/flags.h"
#include "services/exporter/collector.h"
#include "services/exporter/mllp.h"
#include "services/exporter/sender.h"

namespace oxiward::exporter {

struct Options {
  std::string server;
  std::string receiver;
  std::string metrics;
  std::filesystem::path state_dir;
  std::string name = "hl7-export";
  absl::Duration most_silence = absl::Seconds(30);
  access::SecurityOptions security;
  TlsOptions tls;
  Collector::Options collector;
  Sender::Options sender;
};

void AddFlags(runtime::Flags& flags, Options& options);

// Refuses what no single flag's range can, naming the flag.
absl::Status Check(const Options& options);

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_OPTIONS_H_
