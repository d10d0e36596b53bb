#include "libs/wire/time.h"

#include <algorithm>

namespace oxiward::wire {
namespace {

constexpr absl::Time kYear1 = absl::FromUnixSeconds(-62'135'596'800);
constexpr absl::Time kEndOfYear9999 = absl::FromUnixSeconds(253'402'300'799);
constexpr absl::Duration kTenThousandYears = absl::Seconds(315'576'000'000);

absl::Time ClampTime(absl::Time time) { return std::clamp(time, kYear1, kEndOfYear9999); }

absl::Duration ClampDuration(absl::Duration duration) {
  return std::clamp(duration, -kTenThousandYears, kTenThousandYears);
}

}  // namespace

google::protobuf::Timestamp ToProto(absl::Time time) {
  const timespec parts = absl::ToTimespec(ClampTime(time));
  google::protobuf::Timestamp proto;
  proto.set_seconds(parts.tv_sec);
  proto.set_nanos(static_cast<int32_t>(parts.tv_nsec));
  return proto;
}

google::protobuf::Duration ToProto(absl::Duration duration) {
  absl::Duration rest;
  google::protobuf::Duration proto;
  proto.set_seconds(absl::IDivDuration(ClampDuration(duration), absl::Seconds(1), &rest));
  proto.set_nanos(static_cast<int32_t>(absl::ToInt64Nanoseconds(rest)));
  return proto;
}

absl::Time FromProto(const google::protobuf::Timestamp& time) {
  return ClampTime(absl::FromUnixSeconds(time.seconds()) + absl::Nanoseconds(time.nanos()));
}

absl::Duration FromProto(const google::protobuf::Duration& duration) {
  return ClampDuration(absl::Seconds(duration.seconds()) + absl::Nanoseconds(duration.nanos()));
}

}  // namespace oxiward::wire
