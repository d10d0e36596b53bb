#ifndef OXIWARD_SERVICES_PROCESSOR_INGEST_HELLO_H_
#define OXIWARD_SERVICES_PROCESSOR_INGEST_HELLO_H_

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "oxiward/v1/ingest.pb.h"

namespace oxiward::processor {

// The Hello with its defaults filled in, or what is wrong with it.
absl::StatusOr<v1::Hello> CheckHello(v1::Hello hello, absl::Time now);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_INGEST_HELLO_H_
