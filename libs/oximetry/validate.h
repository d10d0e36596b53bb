#ifndef OXIWARD_LIBS_OXIMETRY_VALIDATE_H_
#define OXIWARD_LIBS_OXIMETRY_VALIDATE_H_

#include <absl/status/status.h>

#include "libs/oximetry/options.h"
#include "libs/oximetry/sensor.h"

namespace oxiward::oximetry {

// What Pipeline::Create refuses. The message names the cause.
absl::Status ValidateSetup(const Sensor& sensor, double rate_hz, const Options& options);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_VALIDATE_H_
