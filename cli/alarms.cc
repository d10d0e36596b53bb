#include <algorithm>
#include <iostream>

#include <absl/strings/str_format.h>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/table.h"
#include "libs/runtime/status.h"
#include "libs/wire/names.h"

namespace oxiward::cli {
namespace {

struct AlarmsOptions {
  PeriodOptions period;
  std::vector<std::string> units;
  bool history = false;
  uint32_t limit = 200;
  bool csv = false;
  bool json = false;
};

using AlarmList = std::vector<v1::Alarm>;

absl::StatusOr<AlarmList> ActiveAlarms(const AlarmsOptions& options,
                                       const client::Station& station) {
  v1::ListBedsResponse ward;
  if (options.period.bed.empty()) {
    v1::ListBedsRequest request;
    request.mutable_units()->Add(options.units.begin(), options.units.end());
    ASSIGN_OR_RETURN(ward, station.ListBeds(request));
  } else {
    ASSIGN_OR_RETURN(*ward.add_beds(), FetchBed(station, options.period.bed));
  }
  AlarmList active(ward.system_alarms().begin(), ward.system_alarms().end());
  for (const v1::Bed& bed : ward.beds()) {
    active.insert(active.end(), bed.alarms().begin(), bed.alarms().end());
  }
  std::stable_sort(active.begin(), active.end(), MoreUrgent);
  return active;
}

absl::StatusOr<AlarmList> PastAlarms(const AlarmsOptions& options, const client::Station& station) {
  if (!options.units.empty()) {
    return absl::InvalidArgumentError("history is kept by bed: give --bed in place of --units");
  }
  v1::ListAlarmsRequest request;
  ASSIGN_OR_RETURN(*request.mutable_period(), ToPeriod(options.period));
  request.set_limit(options.limit);
  ASSIGN_OR_RETURN(const v1::ListAlarmsResponse past, station.ListAlarms(request));
  if (options.period.bed.empty()) {
    std::cerr << "These are the whole system's faults. For a bed's alarms, give --bed.\n";
  }
  WarnIfAtLimit(past.alarms_size(), options.limit);
  return AlarmList(past.alarms().begin(), past.alarms().end());
}

absl::Status PrintAlarms(const AlarmsOptions& options, const client::Station& station) {
  if (options.csv && options.json)
    return absl::InvalidArgumentError("give --csv or --json, not both");
  const PeriodOptions& period = options.period;
  const bool history =
      options.history || period.from || period.to || period.last || !period.stay.empty();
  ASSIGN_OR_RETURN(const AlarmList found,
                   history ? PastAlarms(options, station) : ActiveAlarms(options, station));
  if (options.json) {
    for (const v1::Alarm& alarm : found) std::cout << AlarmJson(alarm) << '\n';
    return absl::OkStatus();
  }
  Table table({"id", "onset", "bed", "kind", "state", "priority", "value", "limit",
               "acknowledged_by", "message"});
  for (const v1::Alarm& alarm : found) {
    table.Add({alarm.id(), TimeText(alarm.onset()), alarm.bed(), wire::Spell(alarm.kind()),
               wire::Spell(alarm.state()), wire::Spell(alarm.priority()),
               alarm.has_value() ? absl::StrFormat("%.1f", alarm.value()) : "",
               alarm.has_limit() ? absl::StrCat(alarm.limit()) : "", alarm.acknowledged_by(),
               alarm.message()});
  }
  table.Print(options.csv);
  return absl::OkStatus();
}

}  // namespace

void AddAlarms(runtime::Flags& oxiward) {
  runtime::Flags& command =
      oxiward.Subcommand("alarms", "List the active alarms, or a bed's past ones");
  auto& options = command.Make<AlarmsOptions>();
  AddUnitsFlag(command, &options.units);
  command.Add("--history", &options.history, "Stored alarms, newest first; a period implies it");
  AddPeriodFlags(command, &options.period);
  AddLimitFlag(command, &options.limit);
  AddCsvFlag(command, &options.csv);
  command.Add("--json", &options.json, "Print a line of JSON each, as `watch --json` does");
  OnRunWithStation(command,
                   [&options](const auto& station) { return PrintAlarms(options, station); });
}

}  // namespace oxiward::cli
