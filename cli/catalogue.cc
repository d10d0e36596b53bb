#include <iostream>

#include "cli/commands.h"
#include "cli/connection.h"
#include "libs/runtime/status.h"
#include "libs/sensor/files.h"

namespace oxiward::cli {
namespace {

void AddCataloguePut(runtime::Flags& catalogue) {
  runtime::Flags& command = catalogue.Subcommand("put", "Add or replace the models in a file");
  auto& file = command.Make<std::filesystem::path>();
  command.Add("FILE", &file, "A catalogue in JSON, as `list` prints it").Required();
  OnRunWithStation(command, [&file](const client::Station& station) -> absl::Status {
    ASSIGN_OR_RETURN(const v1::SensorCatalogue models, sensor::LoadCatalogue(file));
    RETURN_IF_ERROR(station.PutSensorModels(models).status());
    std::cout << "Sensor models stored: " << models.models_size() << "\n";
    return absl::OkStatus();
  });
}

void AddCatalogueList(runtime::Flags& catalogue) {
  runtime::Flags& command = catalogue.Subcommand("list", "Print the whole catalogue as JSON");
  OnRunWithStation(command, [](const client::Station& station) -> absl::Status {
    ASSIGN_OR_RETURN(const v1::SensorCatalogue models, station.ListSensorModels({}));
    std::cout << sensor::ToJson(models);
    return absl::OkStatus();
  });
}

}  // namespace

void AddCatalogue(runtime::Flags& oxiward) {
  runtime::Flags& catalogue =
      oxiward.Subcommand("catalogue", "Read or change the server's catalogue of sensor models");
  AddCataloguePut(catalogue);
  AddCatalogueList(catalogue);
}

}  // namespace oxiward::cli
