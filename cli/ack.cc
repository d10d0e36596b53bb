#include <iostream>

#include <absl/strings/str_join.h>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"

namespace oxiward::cli {
namespace {

absl::Status AcknowledgeAll(std::vector<std::string> ids, const std::string& bed,
                            const client::Station& station) {
  if (ids.empty() == bed.empty()) {
    return absl::InvalidArgumentError("give either alarms' ids, from `oxiward alarms`, or --bed");
  }
  if (!bed.empty()) {
    ASSIGN_OR_RETURN(const v1::Bed now, FetchBed(station, bed));
    for (const v1::Alarm& alarm : now.alarms()) {
      if (alarm.state() != v1::ALARM_STATE_ACKNOWLEDGED) ids.push_back(alarm.id());
    }
    if (ids.empty()) std::cout << "No alarm is sounding for " << bed << ".\n";
  }
  // One that fails does not hold up the rest.
  std::vector<std::string> failures;
  for (const std::string& id : ids) {
    v1::AcknowledgeRequest request;
    request.set_alarm_id(runtime::Printable(id));
    const absl::StatusOr<v1::Alarm> alarm = station.Acknowledge(request);
    if (alarm.ok()) {
      std::cout << runtime::Printable(AlarmText(*alarm)) << '\n';
    } else {
      failures.push_back(runtime::Message(alarm.status()));
    }
  }
  return failures.empty() ? absl::OkStatus() : absl::AbortedError(absl::StrJoin(failures, "\n"));
}

}  // namespace

void AddAck(runtime::Flags& oxiward) {
  runtime::Flags& command = oxiward.Subcommand("ack", "Acknowledge alarms, for every station");
  auto& ids = command.Make<std::vector<std::string>>();
  auto& bed = command.Make<std::string>();
  command.Add("ID", &ids, "The alarms, from `oxiward alarms`");
  command.Add("--bed", &bed, "In place of ids: each alarm that is sounding for this bed")
      .Shows("ID");
  OnRunWithStation(command, [&](const auto& station) { return AcknowledgeAll(ids, bed, station); });
}

}  // namespace oxiward::cli
