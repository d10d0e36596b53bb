#ifndef OXIWARD_LIBS_WIRE_TIME_H_
#define OXIWARD_LIBS_WIRE_TIME_H_

#include <absl/time/time.h>
#include <google/protobuf/duration.pb.h>
#include <google/protobuf/timestamp.pb.h>

namespace oxiward::wire {

// Times are clamped to the years 1 to 9999 and durations to 10,000 years, which are Protobuf's
// ranges, so no value from the wire can overflow what is computed from it.
google::protobuf::Timestamp ToProto(absl::Time time);
google::protobuf::Duration ToProto(absl::Duration duration);
absl::Time FromProto(const google::protobuf::Timestamp& time);
absl::Duration FromProto(const google::protobuf::Duration& duration);

}  // namespace oxiward::wire

#endif  // OXIWARD_LIBS_WIRE_TIME_H_
