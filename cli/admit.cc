#include <iostream>

#include "cli/commands.h"
#include "cli/connection.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/text/decoder.h"
#include "libs/wire/ids.h"
#include "libs/wire/names.h"

namespace oxiward::cli {

void AddAdmit(runtime::Flags& oxiward) {
  runtime::Flags& command = oxiward.Subcommand("admit", "Start a patient's stay in a bed");
  auto& request = command.Make<v1::AdmitRequest>();
  auto& id = command.Make<std::string>();
  auto& name = command.Make<std::string>();
  auto& profile = command.Make<std::string>();
  AddBedFlag(command, request.mutable_bed()).Required();
  command.Add("--patient-id", &id, "The hospital's identifier for the patient").Shows("ID");
  command.Add("--patient-name", &name, "The name to show").Shows("NAME");
  command.Add("--profile", &profile, "Take this profile's limits")
      .OneOf({"adult", "paediatric", "neonatal"});
  OnRunWithStation(command, [&](const client::Station& station) -> absl::Status {
    RETURN_IF_ERROR(wire::CheckBedId(request.bed()));
    if (id.empty() && name.empty()) {
      return absl::InvalidArgumentError("give --patient-id, --patient-name or both");
    }
    request.mutable_patient()->set_id(text::RepairUtf8(id));
    request.mutable_patient()->set_name(text::RepairUtf8(name));
    if (!profile.empty()) request.set_profile(*wire::Parse<v1::Profile>(profile));
    ASSIGN_OR_RETURN(const v1::Bed bed, station.Admit(request));
    std::cout << "Admitted to " << request.bed() << ", with the profile "
              << wire::Spell(bed.settings().profile()) << ". The stay is "
              << runtime::Printable(bed.stay().id()) << "\n";
    return absl::OkStatus();
  });
}

}  // namespace oxiward::cli
