#include "services/processor/ingest/hello.h"

#include <absl/strings/str_format.h>

#include "libs/oximetry/samples.h"
#include "libs/runtime/status.h"
#include "libs/wire/block.h"
#include "libs/wire/ids.h"
#include "libs/wire/time.h"

namespace oxiward::processor {

absl::StatusOr<v1::Hello> CheckHello(v1::Hello hello, absl::Time now) {
  RETURN_IF_ERROR(wire::CheckBedId(hello.bed()));
  RETURN_IF_ERROR(wire::CheckToken("edge_id", hello.edge_id()));
  RETURN_IF_ERROR(wire::CheckToken("stream_id", hello.stream_id()));
  if (!(hello.rate_hz() >= oximetry::kMinRateHz && hello.rate_hz() <= oximetry::kMaxRateHz)) {
    return absl::InvalidArgumentError(absl::StrFormat("rate_hz is %g, and must be %g to %g",
                                                      hello.rate_hz(), oximetry::kMinRateHz,
                                                      oximetry::kMaxRateHz));
  }
  if (!v1::Source_IsValid(hello.source()) || !v1::Hello::Purpose_IsValid(hello.purpose())) {
    return absl::InvalidArgumentError("this processor does not know that source or purpose");
  }
  if (hello.source() == v1::SOURCE_UNSPECIFIED) hello.set_source(v1::SOURCE_SENSOR);

  const absl::Duration longest = absl::Seconds(wire::kMaxStreamS);
  const absl::Duration age = wire::FromProto(hello.age());
  if (age < absl::ZeroDuration() || age > longest) {
    return absl::InvalidArgumentError("age must be from zero to ten years");
  }
  if (hello.has_origin() && (hello.origin().nanos() != 0 ||
                             absl::AbsDuration(wire::FromProto(hello.origin()) - now) > longest)) {
    return absl::InvalidArgumentError(
        "origin is not one that a Welcome gave: it must be a whole second within ten years of now");
  }
  return hello;
}

}  // namespace oxiward::processor
