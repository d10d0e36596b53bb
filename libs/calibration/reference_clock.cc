#include "libs/calibration/reference_clock.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include <absl/strings/str_format.h>

namespace oxiward::calibration {
namespace {

using Form = recording::TimeStyle::Form;

constexpr double kSecondsADay = 86400;
// Unix time passed this in 1973, and no device stays up for as long.
constexpr double kLeastUnixS = 1e8;
// In any unit, a row at 0 and perhaps a few more fall on the recording.
constexpr size_t kSecondsToProveUnit = 6;
// Seconds that miss the recording, taken for a smaller unit, crowd into less than this.
constexpr double kSpanToProveUnitS = 60;

struct Overlap {
  size_t rows = 0;
  size_t seconds = 0;  // That hold a row.
  double span_s = 0;
};

// A reference's rows beside a recording.
struct Beside {
  const std::vector<double>& ticks;
  const Measured& measured;
  double delay_s;

  Overlap Under(const Alignment& alignment) const {
    size_t rows = 0;
    std::set<double> seconds;
    for (const double tick : ticks) {
      const double at_s = alignment.SecondsIn(tick) - delay_s;
      if (!(at_s >= 0 && at_s <= measured.length_s)) continue;
      ++rows;
      seconds.insert(std::floor(at_s));
    }
    return {rows, seconds.size(), rows == 0 ? 0 : *seconds.rbegin() - *seconds.begin()};
  }
};

absl::Status MissesRecording(const Measured& measured, const char* remedy) {
  return absl::InvalidArgumentError(absl::StrFormat(
      "its times do not fall within the %.0f s of the recording; %s", measured.length_s, remedy));
}

absl::StatusOr<Alignment> AlignClockTimes(const Beside& beside, const recording::TimeStyle& style) {
  const Measured& measured = beside.measured;
  const recording::TimeStyle& own = measured.time_style;
  const bool in_days = own.seconds_per_tick == kSecondsADay;
  const bool in_utc = own.form == Form::kNumber && !in_days && measured.start_s > kLeastUnixS;
  // A clock that states no zone hangs on the same wall as the other.
  double start_s = measured.start_s;
  if (!style.zone_s) start_s += own.zone_s.value_or(0);
  if (!own.zone_s && !in_utc) start_s -= style.zone_s.value_or(0);

  std::vector<Alignment> fits;
  const auto consider = [&](double origin_s) {
    if (beside.Under({1, origin_s}).rows > 0) fits.push_back({1, origin_s});
  };
  if (style.form == Form::kTimeOfDay || own.form == Form::kTimeOfDay || in_days) {
    // Longer than any study, and it bounds the work for a garbled time.
    constexpr int kMostDays = 32;
    const double days = std::round((beside.ticks.front() - start_s) / kSecondsADay);
    for (int day = -kMostDays; day <= kMostDays; ++day) {
      consider(start_s + (days + day) * kSecondsADay);
    }
  } else {
    consider(start_s);
  }
  if (fits.size() == 1) return fits[0];
  if (fits.empty()) {
    return MissesRecording(
        measured, "check both clocks and their zones, or give seconds from the recording's start");
  }
  return absl::InvalidArgumentError(
      "its times of day fall within the recording on more than one day; give both files dates "
      "with the year first");
}

// On the recording's own clock if they fit there, and otherwise from its start.
std::optional<Alignment> AlignInUnit(const Beside& beside, double unit_s, bool named) {
  const Measured& measured = beside.measured;
  const auto fits = [&](const Alignment& alignment) {
    const Overlap overlap = beside.Under(alignment);
    if (named) return overlap.rows > 0;
    return overlap.seconds >= std::min(kSecondsToProveUnit, beside.ticks.size() / 2 + 1) &&
           (unit_s == 1 || overlap.span_s >= std::min(kSpanToProveUnitS, measured.length_s / 2));
  };
  Alignment own{unit_s, measured.start_s};
  const Alignment from_start{unit_s, 0};
  if (measured.time_style.form == Form::kTimeOfDay || !fits(own)) {
    return fits(from_start) ? std::optional(from_start) : std::nullopt;
  }
  if (std::abs(measured.start_s) >= 1 && fits(from_start)) {
    own.doubt = absl::StrFormat(
        "times were taken to be on the recording's clock, which starts at %.0f s; if they count "
        "from its start, add that to them",
        measured.start_s);
  }
  return own;
}

absl::StatusOr<Alignment> AlignNumbers(const Beside& beside, std::optional<double> named_unit_s) {
  std::vector<Alignment> fits;
  for (const double unit_s : named_unit_s ? std::vector{*named_unit_s}
                                          : std::vector{1.0, 1e-3, 1e-6, 1e-9, kSecondsADay}) {
    if (const auto fit = AlignInUnit(beside, unit_s, named_unit_s.has_value()))
      fits.push_back(*fit);
  }
  if (fits.empty()) {
    return MissesRecording(
        beside.measured,
        "give them on its clock or from its start, under a name with the unit, such as time_s");
  }
  if (fits.size() == 1 || 2 * beside.Under(fits[0]).rows >= beside.ticks.size()) return fits[0];
  return absl::InvalidArgumentError(
      "its times fall within the recording in more than one unit; name the column time_s or "
      "time_ms");
}

}  // namespace

absl::StatusOr<Alignment> Align(const std::vector<double>& ticks, const recording::TimeStyle& style,
                                const Measured& measured, double delay_s) {
  const Beside beside{ticks, measured, delay_s};
  if (style.form == Form::kTimeOfDay || style.form == Form::kDated) {
    return AlignClockTimes(beside, style);
  }
  return AlignNumbers(beside, style.seconds_per_tick);
}

double StartBefore(double first_s, const Measured& measured) {
  const Form form = measured.time_style.form;
  if (form == Form::kNumber || form == Form::kDated) return measured.start_s;
  const double turn_s = form == Form::kTimeOfDay ? kSecondsADay : kSecondsADay / 24;
  // The first sample may be placed a moment after its row's time.
  return first_s < measured.start_s - 1 ? measured.start_s - turn_s : measured.start_s;
}

}  // namespace oxiward::calibration
