#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/table.h"
#include "libs/runtime/status.h"

namespace oxiward::cli {

void AddAudit(runtime::Flags& oxiward) {
  runtime::Flags& command = oxiward.Subcommand("audit", "List who did what to a bed, newest first");
  auto& period = command.Make<PeriodOptions>();
  auto& limit = command.Make<uint32_t>() = 200;
  auto& csv = command.Make<bool>();
  AddPeriodFlags(command, &period);
  AddLimitFlag(command, &limit);
  AddCsvFlag(command, &csv);
  command.Footer("With no --bed it lists what was done to the whole system.");
  OnRunWithStation(command, [&](const client::Station& station) -> absl::Status {
    v1::ListAuditRequest request;
    ASSIGN_OR_RETURN(*request.mutable_period(), ToPeriod(period));
    request.set_limit(limit);
    ASSIGN_OR_RETURN(const v1::ListAuditResponse log, station.ListAudit(request));
    Table table({"time", "actor", "bed", "action", "subject", "old", "new"});
    for (const v1::AuditEntry& entry : log.entries()) {
      table.Add({TimeText(entry.time()), entry.actor(), entry.bed(), entry.action(),
                 entry.subject(), entry.old_value(), entry.new_value()});
    }
    table.Print(csv);
    WarnIfAtLimit(log.entries_size(), limit);
    return absl::OkStatus();
  });
}

}  // namespace oxiward::cli
