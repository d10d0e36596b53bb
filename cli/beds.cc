#include <iostream>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/table.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"

namespace oxiward::cli {

void AddBeds(runtime::Flags& oxiward) {
  runtime::Flags& command = oxiward.Subcommand("beds", "List the beds, with their latest readings");
  auto& units = command.Make<std::vector<std::string>>();
  auto& csv = command.Make<bool>();
  AddUnitsFlag(command, &units);
  AddCsvFlag(command, &csv);
  OnRunWithStation(command, [&](const client::Station& station) -> absl::Status {
    v1::ListBedsRequest request;
    request.mutable_units()->Add(units.begin(), units.end());
    ASSIGN_OR_RETURN(const v1::ListBedsResponse ward, station.ListBeds(request));
    Table table(BedHeadings());
    for (const v1::Bed& bed : ward.beds()) table.Add(BedRow(bed));
    table.Print(csv);
    for (const v1::Alarm& alarm : ward.system_alarms()) {
      std::cerr << "ALARM " << runtime::Printable(AlarmText(alarm)) << '\n';
    }
    return absl::OkStatus();
  });
}

}  // namespace oxiward::cli
