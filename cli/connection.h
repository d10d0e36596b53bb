#ifndef OXIWARD_CLI_CONNECTION_H_
#define OXIWARD_CLI_CONNECTION_H_

#include <functional>
#include <optional>
#include <string>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "libs/client/station.h"
#include "libs/runtime/flags.h"

// What the subcommands that talk to a server share.
namespace oxiward::cli {

// Adds --server, --certs and --insecure, and makes `run` what the command does.
void OnRunWithStation(runtime::Flags& command,
                      std::function<absl::Status(const client::Station&)> run);

struct PeriodOptions {
  std::string bed;
  std::string stay;
  std::optional<absl::Time> from;
  std::optional<absl::Time> to;
  std::optional<absl::Duration> last;
};

// Adds --bed, --stay, --from, --to and --last. Returns --bed, for the caller to make it required.
runtime::Flags::Option& AddPeriodFlags(runtime::Flags& command, PeriodOptions* options);
absl::StatusOr<v1::Period> ToPeriod(const PeriodOptions& options);

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_CONNECTION_H_
