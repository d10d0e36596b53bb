#include <iostream>

#include "cli/commands.h"
#include "cli/connection.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"

namespace oxiward::cli {

void AddDischarge(runtime::Flags& oxiward) {
  runtime::Flags& command =
      oxiward.Subcommand("discharge", "End a stay, and reset the bed's settings");
  auto& request = command.Make<v1::DischargeRequest>();
  AddBedFlag(command, request.mutable_bed()).Required();
  OnRunWithStation(command, [&](const client::Station& station) -> absl::Status {
    RETURN_IF_ERROR(wire::CheckBedId(request.bed()));
    RETURN_IF_ERROR(station.Discharge(request).status());
    std::cout << "Discharged " << request.bed() << ". `oxiward stays` finds the stay's history.\n";
    return absl::OkStatus();
  });
}

}  // namespace oxiward::cli
