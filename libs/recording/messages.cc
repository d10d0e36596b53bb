#include "libs/recording/messages.h"

#include <cmath>

#include <absl/strings/str_format.h>

#include "libs/oximetry/samples.h"

namespace oxiward::recording {

absl::Status AboveFullScale(const std::string& channel, double value, double full_scale) {
  return absl::OutOfRangeError(absl::StrFormat(
      "%s is %.10g, above the full_scale of %.10g; correct the value, or set full_scale in the "
      "sensor record to the converter's largest value",
      channel, value, full_scale));
}

std::string NegativeValuesWarning(int64_t count) {
  return absl::StrFormat(
      "read %d negative value%s as zero; the channels must hold raw light, not a filtered wave",
      count, count == 1 ? "" : "s");
}

absl::Status CheckRate(const std::string& source, double rate_hz) {
  if (rate_hz >= oximetry::kMinRateHz && rate_hz <= oximetry::kMaxRateHz) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrFormat("%s is %g Hz; it must be from %g to %g samples a second", source, rate_hz,
                      oximetry::kMinRateHz, oximetry::kMaxRateHz));
}

absl::Status CheckRatesAgree(double given_hz, double own_hz) {
  // The pulse rate would be wrong by as much, and this is about what a nurse would notice.
  constexpr double kMaxDisagreement = 0.05;
  if (std::abs(given_hz / own_hz - 1) <= kMaxDisagreement) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrFormat(
      "--rate is %g but the file's own timing gives %.4g Hz; leave out --rate", given_hz, own_hz));
}

}  // namespace oxiward::recording
