#include <iostream>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"
#include "libs/wire/time.h"

namespace oxiward::cli {

void AddStandby(runtime::Flags& oxiward) {
  runtime::Flags& command =
      oxiward.Subcommand("standby", "Stop a bed's alarms for a while, or resume them");
  auto& request = command.Make<v1::StandbyRequest>();
  auto& length = command.Make<std::optional<absl::Duration>>();
  auto& resume = command.Make<bool>();
  AddBedFlag(command, request.mutable_bed()).Required();
  command.Add("--for", &length, "How long, such as 30m; at most 12h");
  command.Add("--resume", &resume, "End the standby now");
  OnRunWithStation(command, [&](const client::Station& station) -> absl::Status {
    RETURN_IF_ERROR(wire::CheckBedId(request.bed()));
    if (length.has_value() == resume) {
      return absl::InvalidArgumentError("give either --for DURATION or --resume");
    }
    *request.mutable_duration() = wire::ToProto(length.value_or(absl::ZeroDuration()));
    ASSIGN_OR_RETURN(const v1::Bed bed, station.Standby(request));
    if (bed.monitoring() == v1::MONITORING_STANDBY) {
      std::cout << request.bed() << " raises NO ALARMS until " << TimeText(bed.standby_until())
                << "\n";
    } else {
      std::cout << request.bed() << " is out of standby.\n";
    }
    return absl::OkStatus();
  });
}

}  // namespace oxiward::cli
