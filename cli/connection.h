#ifndef OXIWARD_CLI_CONNECTION_H_
#define OXIWARD_CLI_CONNECTION_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "libs/client/station.h"
#include "libs/runtime/flags.h"

// What the subcommands that talk to a server share.
namespace oxiward::cli {

// The deadline for streaming history. A dead server is noticed far sooner, by pings.
inline constexpr absl::Duration kLongRead = absl::Hours(1);

// Adds --server, --certs and --insecure, and makes `run` what the command does.
void OnRunWithStation(runtime::Flags& command,
                      std::function<absl::Status(const client::Station&)> run);

// Adds --bed, and --units.
runtime::Flags::Option& AddBedFlag(runtime::Flags& command, std::string* bed);
void AddUnitsFlag(runtime::Flags& command, std::vector<std::string>* units);

// The bed as it is now, with its alarms. NotFound if the server does not have it.
absl::StatusOr<v1::Bed> FetchBed(const client::Station& station, const std::string& id);

void AddLimitFlag(runtime::Flags& command, uint32_t* limit);
// Tells the user that a list of `rows` may have been cut short.
void WarnIfAtLimit(size_t rows, uint32_t limit);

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
