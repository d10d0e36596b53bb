#ifndef OXIWARD_LIBS_RECORDING_MESSAGES_H_
#define OXIWARD_LIBS_RECORDING_MESSAGES_H_

#include <cstdint>
#include <string>

#include <absl/status/status.h>

namespace oxiward::recording {

// What is said alike of text and of EDF.

absl::Status AboveFullScale(const std::string& channel, double value, double full_scale);

std::string NegativeValuesWarning(int64_t count);

// Refuses a rate that the pipeline cannot take. `source` is where it came from, such as "--rate".
absl::Status CheckRate(const std::string& source, double rate_hz);

// Refuses a --rate that is far from the file's own.
absl::Status CheckRatesAgree(double given_hz, double own_hz);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_MESSAGES_H_
