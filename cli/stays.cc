#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/table.h"
#include "libs/runtime/status.h"
#include "libs/text/decoder.h"
#include "libs/wire/ids.h"

namespace oxiward::cli {

void AddStays(runtime::Flags& oxiward) {
  runtime::Flags& command =
      oxiward.Subcommand("stays", "List a bed's or a patient's stays, newest first");
  auto& request = command.Make<v1::ListStaysRequest>();
  auto& csv = command.Make<bool>();
  AddBedFlag(command, request.mutable_bed());
  command.Add("--patient-id", request.mutable_patient_id(), "The hospital's identifier")
      .Shows("ID");
  AddCsvFlag(command, &csv);
  OnRunWithStation(command, [&](const client::Station& station) -> absl::Status {
    if (request.bed().empty() && request.patient_id().empty()) {
      return absl::InvalidArgumentError("give --bed, --patient-id or both");
    }
    if (!request.bed().empty()) RETURN_IF_ERROR(wire::CheckBedId(request.bed()));
    request.set_patient_id(text::RepairUtf8(request.patient_id()));
    ASSIGN_OR_RETURN(const v1::ListStaysResponse found, station.ListStays(request));
    Table table({"id", "bed", "start", "end", "patient_id", "patient_name"});
    for (const v1::Stay& stay : found.stays()) {
      table.Add({stay.id(), stay.bed(), TimeText(stay.start()), TimeText(stay.end()),
                 stay.patient().id(), stay.patient().name()});
    }
    table.Print(csv);
    return absl::OkStatus();
  });
}

}  // namespace oxiward::cli
