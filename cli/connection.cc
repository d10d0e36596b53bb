#include "cli/connection.h"

#include <iostream>
#include <utility>

#include "libs/access/security.h"
#include "libs/runtime/status.h"
#include "libs/wire/ids.h"
#include "libs/wire/time.h"

namespace oxiward::cli {

void OnRunWithStation(runtime::Flags& command,
                      std::function<absl::Status(const client::Station&)> run) {
  auto& server = command.Make<std::string>();
  auto& security_options = command.Make<access::SecurityOptions>();
  command.Add("--server", &server, "A processor or a gateway, as HOST:PORT")
      .Shows("ADDR")
      .Required();
  access::AddSecurityFlags(command, &security_options);
  command.OnRun([&server, &security_options, run = std::move(run)]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto security, access::Security::Create(security_options));
    ASSIGN_OR_RETURN(const client::Station station, client::Station::Dial(*security, server));
    return run(station);
  });
}

runtime::Flags::Option& AddBedFlag(runtime::Flags& command, std::string* bed) {
  return command.Add("--bed", bed, "The bed, as unit/bed").Shows("ID");
}

void AddUnitsFlag(runtime::Flags& command, std::vector<std::string>* units) {
  command.Add("--units", units, "Only the beds of these units").Shows("UNIT,...");
}

absl::StatusOr<v1::Bed> FetchBed(const client::Station& station, const std::string& id) {
  RETURN_IF_ERROR(wire::CheckBedId(id));
  v1::ListBedsRequest request;
  request.add_units(std::string(wire::UnitOf(id)));
  ASSIGN_OR_RETURN(const v1::ListBedsResponse unit, station.ListBeds(request));
  for (const v1::Bed& bed : unit.beds()) {
    if (bed.id() == id) return bed;
  }
  return absl::NotFoundError(
      absl::StrCat(station.address(), " has no bed ", id, "; `oxiward beds` lists those it has"));
}

void AddLimitFlag(runtime::Flags& command, uint32_t* limit) {
  command.Add("--limit", limit, "The most rows of history").Range(1, 10'000);
}

void WarnIfAtLimit(size_t rows, uint32_t limit) {
  if (rows < limit) return;
  std::cerr << "These are the newest " << limit
            << ". For older ones, raise --limit or give --to.\n";
}

runtime::Flags::Option& AddPeriodFlags(runtime::Flags& command, PeriodOptions* options) {
  runtime::Flags::Option& bed = AddBedFlag(command, &options->bed);
  command.Add("--stay", &options->stay, "An earlier stay, from `oxiward stays`").Shows("ID");
  command.Add("--from", &options->from, "The start, such as 2026-01-31T22:00:00Z");
  command.Add("--to", &options->to, "The end, which is left out");
  command.Add("--last", &options->last, "In place of --from: this long before the end, such as 8h");
  return bed;
}

absl::StatusOr<v1::Period> ToPeriod(const PeriodOptions& options) {
  if (!options.bed.empty()) RETURN_IF_ERROR(wire::CheckBedId(options.bed));
  if (options.from && options.last) {
    return absl::InvalidArgumentError("give --from or --last, not both");
  }
  if (options.from && options.to && *options.from >= *options.to) {
    return absl::InvalidArgumentError("--from must be before --to");
  }
  v1::Period period;
  period.set_bed(options.bed);
  period.set_stay_id(options.stay);
  if (options.from) *period.mutable_start() = wire::ToProto(*options.from);
  if (options.to) *period.mutable_end() = wire::ToProto(*options.to);
  if (options.last) *period.mutable_last() = wire::ToProto(*options.last);
  return period;
}

}  // namespace oxiward::cli
