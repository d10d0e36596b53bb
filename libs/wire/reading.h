#ifndef OXIWARD_LIBS_WIRE_READING_H_
#define OXIWARD_LIBS_WIRE_READING_H_

#include <absl/time/time.h>

#include "libs/oximetry/reading.h"
#include "oxiward/v1/reading.pb.h"

namespace oxiward::wire {

// `origin` is the label of the stream's sample 0.
v1::Reading ToProto(const oximetry::Reading& reading, absl::Time origin);

// The result's `second` is in Unix time. OFFLINE, and a status from a later release, become
// kNoData.
oximetry::Reading FromProto(const v1::Reading& reading);

// A reason from a later release becomes kNone.
oximetry::Reason FromProto(v1::Reason reason);

// What a bed reads while nothing is heard from it.
v1::Reading OfflineReading(absl::Time now);

}  // namespace oxiward::wire

#endif  // OXIWARD_LIBS_WIRE_READING_H_
