#ifndef OXIWARD_CLI_DESCRIBE_H_
#define OXIWARD_CLI_DESCRIBE_H_

#include <string>

#include <google/protobuf/timestamp.pb.h>

#include "cli/table.h"
#include "oxiward/v1/bed.pb.h"

// How the ward's subcommands write what a server says. Nothing here is yet safe for a terminal:
// pass it through a Table or runtime::Printable.
namespace oxiward::cli {

// RFC 3339 in UTC, to the second. Empty for a time that is absent.
std::string TimeText(const google::protobuf::Timestamp& time);

// A reading's numbers. They are empty unless its status is OK, whatever else it carries.
struct Numbers {
  std::string spo2;
  std::string pulse_rate;
  std::string perfusion_index;
};
Numbers NumbersOf(const v1::Reading& reading);

// "ok", or such as "probe_off (no_light)".
std::string StatusText(const v1::Reading& reading);

// The columns of `beds` and `watch --table`.
Table::Row BedHeadings();
Table::Row BedRow(const v1::Bed& bed);

// One line, such as "icu/4 spo2_low raised (medium): SpO2 is low".
std::string AlarmText(const v1::Alarm& alarm);
// One line of `watch --json`.
std::string AlarmJson(const v1::Alarm& alarm);

// Whether `a` comes before `b` at a station: by priority, then by age.
bool MoreUrgent(const v1::Alarm& a, const v1::Alarm& b);

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_DESCRIBE_H_
