#ifndef OXIWARD_LIBS_WIRE_IDS_H_
#define OXIWARD_LIBS_WIRE_IDS_H_

#include <string>
#include <string_view>

#include <absl/status/status.h>

namespace oxiward::wire {

// Refuses anything but "unit/bed" as bed.proto defines it. An id that passes is safe in a log, a
// path component once its '/' is dealt with, and a metric's label.
absl::Status CheckBedId(std::string_view id);

// The part before the '/'. Empty for the empty id of a system alarm.
std::string_view UnitOf(std::string_view bed_id);

// Refuses anything but 1 to 64 letters, digits, '.', '_' and '-'. `what` names it in the error.
absl::Status CheckToken(std::string_view what, std::string_view token);

// Untrusted text for an error message: in quotes, escaped, and cut short.
std::string Quote(std::string_view text);

}  // namespace oxiward::wire

#endif  // OXIWARD_LIBS_WIRE_IDS_H_
